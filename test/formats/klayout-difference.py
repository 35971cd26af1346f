"""Prints, per layer, where the shapes that KLayout reads from a DEF differ from the given rectangles."""
import json, os
import pya

job = json.load(open(os.environ["JOB"]))
options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.dbu = 1 / job["unitsPerMicron"]
config.lef_files = job["lefs"]
config.read_lef_with_def = False
config.macro_resolution_mode = 1
config.pins_suffix = config.lef_pins_suffix = config.obstructions_suffix = config.blockages_suffix = ""
config.routing_suffix = config.special_routing_suffix = config.via_geometry_suffix = config.fills_suffix = ""
layout = pya.Layout()
layout.read(job["def"], options)

differences = {}
for name, boxes in job["layers"].items():
    ours, theirs = pya.Region(), pya.Region()
    for box in boxes:
        ours.insert(pya.Box(*box))
    for index in layout.layer_indexes():
        if layout.get_info(index).name == name:
            theirs.insert(layout.cell(job["design"]).begin_shapes_rec(index))
    differences[name] = [str(piece.bbox()) for piece in (ours ^ theirs).each_merged()][:5]
print(json.dumps(differences))
