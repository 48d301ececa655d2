"""Hosting for the app: the HTTP server, HTTPS certificates, and background jobs."""
