#!/bin/bash
# Blurs in.png of the current folder through each installed front end, as a user would.
set -euo pipefail

boxblur in.png command.png 7x3 2
gegl in.png -o gegl.png -- boxblur:blur size-x=7 size-y=3 passes=2
"$(dirname "$0")/blur-in-gimp.sh"
