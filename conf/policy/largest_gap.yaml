# @package _global_
policy: largest_gap
