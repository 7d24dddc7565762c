; Draws a red disc on white, blurs its right half with the plug-in, and saves example.png in the
; profile's folder. GIMP 3 also saves operations-load.png there, if it has the GEGL operations.
; The caller defines gimp-major as 2 or 3.
(let* ((file (string-append gimp-directory "/example.png"))
       (image (car (gimp-image-new 480 320 RGB)))
       (layer (car (if (= gimp-major 2)
                       (gimp-layer-new image 480 320 RGB-IMAGE "Disc" 100 LAYER-MODE-NORMAL)
                       (gimp-layer-new image "Disc" 480 320 RGB-IMAGE 100 LAYER-MODE-NORMAL)))))
  (gimp-image-insert-layer image layer 0 0)
  (gimp-drawable-fill layer FILL-WHITE)
  (gimp-context-set-foreground '(200 30 30))
  (gimp-image-select-ellipse image CHANNEL-OP-REPLACE 130 50 220 220)
  (gimp-drawable-edit-fill layer FILL-FOREGROUND)
  (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 240 0 240 320)
  (if (= gimp-major 2)
      (begin
        (plug-in-boxblur RUN-NONINTERACTIVE image layer 31 31 3 0 0 TRUE FALSE)
        (gimp-file-save RUN-NONINTERACTIVE image layer file file))
      (begin
        (plug-in-boxblur RUN-NONINTERACTIVE image (vector layer) 31 31 3 "clamp" "clamp" TRUE FALSE)
        (gimp-file-save RUN-NONINTERACTIVE image file)
        (gimp-drawable-merge-new-filter layer "boxblur:blur" "" LAYER-MODE-REPLACE 1.0)
        (gimp-file-save RUN-NONINTERACTIVE image
                        (string-append gimp-directory "/operations-load.png"))))
  (gimp-image-delete image))
