#!/bin/bash
# Blurs in.png of the current folder through each installed front end, as a user would.
set -euo pipefail

boxblur in.png command.png 7x3 2
gegl in.png -o gegl.png -- boxblur:blur size-x=7 size-y=3 passes=2

if [[ $(gimp-console --version) == *' 2.'* ]]; then
  script='(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "in.png" "in.png")))
                 (layer (car (gimp-image-get-active-layer image))))
            (plug-in-boxblur RUN-NONINTERACTIVE image layer 7 3 2 0 0 TRUE FALSE)
            (gimp-file-save RUN-NONINTERACTIVE image layer "gimp.png" "gimp.png"))'
else
  script='(let ((image (car (gimp-file-load RUN-NONINTERACTIVE "in.png"))))
            (plug-in-boxblur #:run-mode RUN-NONINTERACTIVE #:image image
              #:drawables (car (gimp-image-get-layers image)) #:size-x 7 #:size-y 3 #:passes 2)
            (gimp-file-save RUN-NONINTERACTIVE image "gimp.png"))'
fi
timeout 300 gimp-console -i -d -f --batch-interpreter=plug-in-script-fu-eval -b "$script" -b '(gimp-quit 0)'
