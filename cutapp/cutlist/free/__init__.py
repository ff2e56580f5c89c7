"""Free lists: a model labels their words, and a decoder proposes plain lines."""
