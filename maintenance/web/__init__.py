"""The Flask app: the field shell, the office pages, the JSON API, and the server that runs them."""
