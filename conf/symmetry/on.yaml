# @package _global_
symmetry: true
