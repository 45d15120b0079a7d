import sys

from apps.config.cli import main

sys.exit(main())
