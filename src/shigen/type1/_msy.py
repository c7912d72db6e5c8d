from shigen.type1._reference_points.find import MsyPoints as MsyPoints
from shigen.type1._reference_points.find import find_msy as find_msy
