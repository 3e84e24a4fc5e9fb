#!/usr/bin/env python
from alertplan.cli import main

if __name__ == "__main__":
    main()
