#!/bin/bash
# Blurs in.png of the current folder to gimp.png through the procedure, and in GIMP 3 also to
# filter.png through the filter.
set -euo pipefail

if [[ $(gimp-console --version) == *' 2.'* ]]; then
  script='(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "in.png" "in.png")))
                 (layer (car (gimp-image-get-active-layer image))))
            (plug-in-boxblur RUN-NONINTERACTIVE image layer 7 3 2 0 0 TRUE FALSE)
            (gimp-file-save RUN-NONINTERACTIVE image layer "gimp.png" "gimp.png"))'
else
  script='(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "in.png")))
                 (copy (car (gimp-image-duplicate image))))
            (plug-in-boxblur #:run-mode RUN-NONINTERACTIVE #:image image
              #:drawables (car (gimp-image-get-layers image)) #:size-x 7 #:size-y 3 #:passes 2)
            (gimp-file-save RUN-NONINTERACTIVE image "gimp.png")
            (gimp-drawable-merge-new-filter (vector-ref (car (gimp-image-get-layers copy)) 0)
              "boxblur:blur" "" LAYER-MODE-REPLACE 1.0 #:size-x 7 #:size-y 3 #:passes 2)
            (gimp-file-save RUN-NONINTERACTIVE copy "filter.png"))'
fi
timeout 300 gimp-console -i -d -f --batch-interpreter=plug-in-script-fu-eval -b "$script" -b '(gimp-quit 0)'
