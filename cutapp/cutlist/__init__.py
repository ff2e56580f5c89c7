"""Cut lists: exact lengths, the job they describe, and the reader that turns text into a job."""
