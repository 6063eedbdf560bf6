# @package _global_
policy: optimal
