"""Saved runs, workspaces, the queue and the worker process."""
