"""Every rule's command, which does the job whose order is in the file that it is given."""

import os
import sys

from crabstock.workflow.handover import INTERRUPTED, LOST, ONE_THREAD, hand_over

os.environ.update(ONE_THREAD)
try:
    if (code := hand_over(sys.argv[1])) is None:
        from crabstock.workflow.frame import run_job
        from crabstock.workflow.order import Order

        code = run_job(Order.read(sys.argv[1]))
except KeyboardInterrupt:
    code = INTERRUPTED
if code == LOST:
    from crabstock.workflow.frame import log_loss
    from crabstock.workflow.order import Order

    log_loss(Order.read(sys.argv[1]))
sys.exit(code)
