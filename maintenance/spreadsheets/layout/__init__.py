"""Works out a sheet's layout: where its headers are, and which field each column holds."""
