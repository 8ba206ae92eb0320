# Prints each component of a DEF file as KLayout's own reader places it: its outline's corner, and its orientation.
# KLayout sets `design` and `lefs` from its command line.
import json

import pya

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = lefs.split(",")
config.read_lef_with_def = False
config.macro_resolution_mode = 1
config.instance_property_name = "name"
config.cell_outline_layer = "OUTLINE"
config.dbu = 1 / int(units)
layout = pya.Layout()
layout.read(design, options)
outline = next(i for i in layout.layer_indexes() if layout.get_info(i).name == "OUTLINE")
TURNS = {"r0": "N", "r90": "W", "r180": "S", "r270": "E", "m0": "FS", "m45": "FW", "m90": "FN", "m135": "FE"}
found = {}
for cell in layout.each_cell():
    for instance in cell.each_inst():
        if instance.property("name"):
            box = instance.bbox_per_layer(outline)
            found[instance.property("name")] = [box.left, box.bottom, box.width(), box.height(), TURNS[str(instance.trans).split()[0]]]
print(json.dumps(found))
