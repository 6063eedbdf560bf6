# @package _global_
policy: midpoint
