"""GIMP with its whole interface, on a desktop where the tests can use it."""

import re
import shutil

import xcf
from effect_table import EFFECTS
from gimp_session import VERSION, Gimp
from interface import procedure_name

# One grey behind transparency makes the preview's pixels predictable.
PREFERENCES = """
(check-updates no)
(transparency-type gray-only)
(color-profile-policy keep)
(save-session-info no)
"""
PREFERENCES_OF_VERSION = {
    2: '(theme "{Theme}")',
    3: '(theme-color-scheme {theme}) (show-welcome-dialog no) (config-version "99.0.0")',
}

# A dialog that is opened by its key leaves Script-Fu free to change the image meanwhile.
SHORTCUTS = {effect: f"F{number}" for number, effect in enumerate(EFFECTS, 2)}
SHORTCUT_FILE, SHORTCUT_HEAD, SHORTCUT_LINE = {
    2: ("menurc", "", '(gtk_accel_path "<Actions>/plug-in/{}" "<Shift>{}")\n'),
    3: ("shortcutsrc", "(file-version 1)\n", '(action "{}" "<Shift>{}")\n'),
}[VERSION]


class Session(Gimp):
    def __init__(self, desktop, folder, theme="dark", env=None, **options):
        """Starting again in the same folder is a restart of the same GIMP."""
        self.desktop = desktop
        self.dialog = None
        self.displays = []
        (folder / "profile").mkdir(parents=True, exist_ok=True)
        (folder / "profile" / "gimprc").write_text(
            PREFERENCES + PREFERENCES_OF_VERSION[VERSION].format(theme=theme, Theme=theme.title()))
        (folder / "profile" / SHORTCUT_FILE).write_text(SHORTCUT_HEAD + "".join(
            SHORTCUT_LINE.format(procedure_name(effect), key) for effect, key in SHORTCUTS.items()))
        super().__init__(folder, desktop.display, env, **options)
        self.eval("(gimp-message-set-handler CONSOLE)")

    def values_file(self, effect):
        return self.profile / {
            2: f"boxblur/{effect}.ini",
            3: f"plug-in-settings/GimpProcedureConfigRun-{procedure_name(effect)}.last"}[VERSION]

    def remembered(self, effect, *names):
        """These numbers as of the last OK, which must differ from their defaults."""
        stored = dict(re.findall(r"^\(?([a-z-]+)[ =]([^)\n]+)",
                                 self.values_file(effect).read_text(), re.MULTILINE))
        return {name: float(stored[name.replace("_", "-")]) for name in names}

    def forget(self):
        """Values, presets, the zoom and the window's size."""
        for folder in ("boxblur", "plug-in-settings"):
            if (self.profile / folder).exists():
                shutil.rmtree(self.profile / folder)

    def open_layer(self, pixels, **properties):
        """Returns the ids of a new image and of its layer."""
        image = self.open(xcf.Image([xcf.Layer(pixels)], **properties))
        return image, self.layers(image)[0]

    def pixels(self, image):
        return self.read(image).layers[0].pixels

    def display(self, image):
        """Shows the image in GIMP's window, which gets the keyboard."""
        self.displays.append(self.number(f"(gimp-display-new {image})"))
        self.eval("(gimp-displays-flush)")
        return self.desktop.window(".* [0-9]+x[0-9]+ .*GIMP")

    def close_displays(self):
        """This closes their images too."""
        while self.displays:
            self.eval(f"(gimp-display-delete {self.displays.pop()})")

    def close_images(self):
        """GIMP would remember a map for as long as its image is open."""
        self.close_displays()
        for image in self._ids("(gimp-image-list)" if VERSION == 2 else "(gimp-get-images)"):
            self.eval(f"(gimp-image-delete {image})")
