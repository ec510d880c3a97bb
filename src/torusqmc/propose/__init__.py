"""The paths under which the heuristics and the quick floor were first documented."""
