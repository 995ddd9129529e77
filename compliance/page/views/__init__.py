"""One Flask blueprint, named `views`, for each thing that a person does on the page."""
