import Qmax.Input
