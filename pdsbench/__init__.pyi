from instance_gen import *
from runner import *
from solvers import *
from warehouse import *

__version__: str
