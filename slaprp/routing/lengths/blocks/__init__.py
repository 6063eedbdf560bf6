"""Routes in any number of blocks, where a policy has no automaton or too large a one."""
