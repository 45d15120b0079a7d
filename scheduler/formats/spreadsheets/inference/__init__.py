"""What a workbook shows about how its department works."""
