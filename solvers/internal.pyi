from .cache import cache_root as cache_root
from .contract import OPTIMALITY_TOLERANCE as OPTIMALITY_TOLERANCE
from .contract import Report as Report
from .contract import SolverFunction as SolverFunction
from .registry import get_solver as get_solver
from .registry import solver_names as solver_names
from .solver import DEFAULT_SOLVER as DEFAULT_SOLVER
from .solver import Solver as Solver
