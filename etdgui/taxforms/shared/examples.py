"""An invented taxpayer, for Fill with an example. The SSN is one of the IRS's test numbers."""

TAXPAYER = {"first_name": "Nell", "middle_name": "R", "last_name": "Invented", "ssn": "400-00-7001"}
ADDRESS = {"street": "21 Sample St", "city": "Albany", "state": "NY", "zip": "12203"}
BANK = {"routing_number": "012345672", "account_number": "0099887766", "account_type": "checking"}
