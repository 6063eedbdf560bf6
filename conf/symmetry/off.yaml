# @package _global_
symmetry: false
