from fekernel.core.material import Material

class CMaterial(Material): ...

table: object
