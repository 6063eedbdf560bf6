# @package _global_
policy: return
