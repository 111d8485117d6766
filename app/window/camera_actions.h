/* The actions that choose a camera. */
#ifndef WINDOW_CAMERA_ACTIONS_H
#define WINDOW_CAMERA_ACTIONS_H

#include "key_action.h"

action reframe, toggle_flying, cycle_camera, toggle_projection, cycle_up_axis;

/* `which` is an adj_side; or a camera of the model's, counted from 1. */
action look_from_side, choose_camera_of_model;

#endif
