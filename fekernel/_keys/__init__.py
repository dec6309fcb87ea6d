"""Keys, which tell the input of one run from the input of another. docs/files.md describes them.

Keys are kept in users' files. A change to any text, weight or order in this package orphans those files.
"""
