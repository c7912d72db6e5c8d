from shigen.type1._rule.projection import Projection as Projection
