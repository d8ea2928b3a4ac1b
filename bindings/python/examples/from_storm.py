"""Storm builds an interval chain, chainbounds bounds it, and Storm confirms the value of the worst chain."""

import pathlib

import stormpy

import chainbounds as cb

PROPERTY = 'R{"cost"}=? [ S ]'

program = stormpy.parse_prism_program(pathlib.Path(__file__).parents[2] / "storm" / "pumps.prism")
model = cb.from_stormpy(stormpy.build_model[stormpy.Interval](program))

answer = cb.check(model, PROPERTY, cb.Options(precision=1e-9, witness=True))
print(f"cost per hour of every chain: {answer.bounds:.6}")

worst = cb.to_stormpy(answer.witness("max"))
confirmed = stormpy.model_checking(worst, stormpy.parse_property(PROPERTY))
print(f"Storm's value of the worst chain: {float(confirmed[worst.initial_states[0]]):.5g}")
