"""The compiled part of the search. It allocates nothing and runs without the interpreter's lock."""
