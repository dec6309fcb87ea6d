from fekernel.core.section import Section

class CombinedSection(Section):
    def __init__(self, first: Section, second: Section) -> None: ...
