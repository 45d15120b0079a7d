"""What every form shares: it never undoes a colleague's edit, and it acts once however often it is sent."""
