"""One module a paper form: an incident goes in, a plain sheet comes out."""
