from shigen.type1._population.age_model import AgeModel as AgeModel
