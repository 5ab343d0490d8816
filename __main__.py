"""python -m zrace"""

import sys

from zrace.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
