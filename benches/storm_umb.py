"""Has Storm write an interval DRN file as uncompressed UMB: storm_umb.py MODEL.drn MODEL.umb."""

import sys

import stormpy

source, target = sys.argv[1:]
options = stormpy.io.UmbExportOptions()
options.compression = stormpy.io.CompressionMode.NO_COMPRESSION
stormpy.io.export_to_umb(stormpy.build_model_from_drn[stormpy.Interval](source), target, options=options)
