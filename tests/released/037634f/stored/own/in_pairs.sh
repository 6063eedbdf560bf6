#!/bin/sh
# Stores the SKUs two by two, and copies its input to its log.
awk '{ print > "/dev/stderr" }
$1 == "skus" { printf "plan"; for (n = 0; n < $2; n++) printf " %d", n / 2 + 1; print "" }'
