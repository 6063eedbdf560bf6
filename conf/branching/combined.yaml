# @package _global_
branching: combined
