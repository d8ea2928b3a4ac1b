// chainbounds for C++17: guaranteed bounds for Markov chains. MIT OR Apache-2.0.
//
// A header-only layer over chainbounds.h, whose comments hold for the calls of the same name here. Handles
// free themselves and can be moved; failures throw chainbounds::Error; 0 is the default of every option.
// An exception from a callback ends the call, and is thrown again once the library has returned.
#ifndef CHAINBOUNDS_HPP
#define CHAINBOUNDS_HPP

#include "chainbounds/classical.hpp"
#include "chainbounds/lumping.hpp"
#include "chainbounds/measure.hpp"
#include "chainbounds/model.hpp"
#include "chainbounds/property.hpp"
#include "chainbounds/transient.hpp"
#include "chainbounds/truncation.hpp"

#endif
