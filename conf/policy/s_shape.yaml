# @package _global_
policy: s_shape
