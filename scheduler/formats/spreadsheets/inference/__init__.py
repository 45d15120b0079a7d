"""What a workbook shows about how its department works.

`evidence` arranges what was read. Each other module looks for one kind of habit in it, says so in a sentence
that can be corrected, and writes what holds into the file's records, the week or the rules. `learning` runs
them in order.
"""
