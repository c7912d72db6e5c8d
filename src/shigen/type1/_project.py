from shigen.type1._rule.project import project as project
