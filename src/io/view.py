"""Opens the results beside it in ParaView."""
