"""What an order is: lengths, pieces, rules, mitres, prices and sections."""
