# @package _global_
branching: location
