# Generated from the table of commands by tests/opensees/stub.py. Do not edit it.
# ruff: noqa: E501
# fmt: off

import fekernel as fk
from fekernel.opensees._table import Values

class Signatures:
    def algorithm(self, *words: object) -> None:
        """Choose the iteration with which each step starts.

        `algorithm(type, '-initial', ...)`

        `help` lists its types.

        Newton, NewtonRaphson, RaphsonNewton and Linear are all the Newton-Raphson method, and NewtonLineSearch adds a line
        search. ModifiedNewton and PeriodicNewton are both modified Newton. KrylovNewton and SecantNewton both use Krylov
        acceleration. BFGS and Broyden are both BFGS.

        The options change only the way to the answer. '-initial' iterates on the initial stiffness, and the others are
        ignored.
        """
    def analysis(self, *words: object) -> None:
        """Say what `analyze` runs.

        `analysis(type)`

        `help` lists its types.

        VariableTransient takes steps of dt, as Transient does. '-noWarnings', '-numSubLevels' and '-numSubSteps' are
        ignored.
        """
    def analyze(self, *words: object) -> int:
        """Take n steps: of a static analysis, by default one, or of `dt` in a transient analysis.

        `analyze([n])`

        `analyze(n, dt)`

        Further numbers, such as the limits on dt of VariableTransient, are ignored.

        Returns:
            0, or -3 if a step found no equilibrium. The cause is then printed, and the model is at its last equilibrium,
            which may lie within the step.
        """
    def basicDeformation(self, element: int) -> list[float]:
        """The basic deformations of an element, such as its elongation and the rotations of its ends from the chord.

        Args:
            element: The tag of the element.
        """
    def basicForce(self, element: int) -> list[float]:
        """The basic forces of an element, such as N, Mi and Mj. A beam's axial force and torque are those at end j.

        Args:
            element: The tag of the element.
        """
    def beamIntegration(self, *words: object) -> None:
        """Define the integration points of a beam, and their sections.

        `beamIntegration(type, tag, ...)`

        `help` lists its types.
        """
    def constraints(self, *words: object) -> None:
        """Accept a constraint handler, and leave the choice to the kernel.

        `constraints(type, ...)`

        `help` lists its types.
        """
    def database(self, *words: object) -> None:
        """Say how the paths of the files of `save` and `restore` begin.

        `database('File', name)`
        """
    def eigen(self, *words: object) -> list[float]:
        """The squares of the n lowest circular frequencies of the present state. The type of solver is ignored.

        `eigen([type, ]n)`

        `help` lists its types.
        """
    def eleForce(self, element: int, dof: int = -1) -> Values:
        """The forces of its nodes on an element, in global axes: those at i, then those at j.

        Args:
            element: The tag of the element.
            dof: Which one, from 1 through both ends. With -1 it gives a list of all.
        """
    def eleLoad(self, *words: object) -> None:
        """Add a load on beams to the last Plain pattern.

        `eleLoad('-ele', *tags, '-type', type, ...)`

        `help` lists its types.

        `'-range', first, last` chooses the elements whose tags lie from the one to the other. Forces are in local axes, and
        the places `a`, `b` and `at` are fractions of the length.
        """
    def eleNodes(self, element: int) -> list[int]:
        """The tags of the nodes i and j of an element.

        Args:
            element: The tag of the element.
        """
    def eleResponse(self, *words: object) -> list[float]:
        """A response of an element, in OpenSees's order and signs.

        `eleResponse(element, response, ...)`

        - 'force' or 'globalForce', 'localForce', and 'basicForce' or 'axialForce'.
        - 'basicDeformation', 'deformation', 'chordRotation' or 'chordDeformation', which are the same.
        - 'plasticDeformation' or 'plasticRotation'.
        - 'integrationPoints' and 'integrationWeights', as lengths.
        - 'xaxis', 'yaxis' and 'zaxis', or 'xlocal' and so on, and 'offsets'.
        - `'section'[, number], 'force'` or `'deformation'`. Without a number it gives every section in turn.
        - `'section', number, 'fiber', y, z[, matTag], what`, for the nearest fibre. One number in place of y and z is the
          number of the fibre, from 0.
        - `'material'[, number], what`, for a truss or a `zeroLength`.

        There `what` is 'stress', 'strain' or 'stressStrain'.
        """
    def eleType(self, element: int) -> str:
        """OpenSees's name for the class of an element, such as "ElasticBeam2d", or the name of a registered type.

        Args:
            element: The tag of the element.
        """
    def element(self, *words: object) -> None:
        """Add an element.

        `element(type, tag, iNode, jNode, ...)`

        `help` lists its types.

        Beams take `'-mass', massPerLength`. It is lumped, as with '-lMass', unless '-cMass' makes it consistent, which a
        forceBeamColumn ignores.
        """
    def equalDOF(self, *words: object) -> None:
        """Make two nodes move alike in some dofs, or by default in all.

        `equalDOF(retained, constrained, *dofs)`
        """
    def fiber(self, *words: object) -> None:
        """Add one fibre to the Fiber section that has just been begun.

        `fiber(y, z, area, matTag)`
        """
    def fix(self, *words: object) -> None:
        """Support a node where it is, with 1 for each dof that is fixed and 0 for each other.

        `fix(node, *flags)`
        """
    def fixX(self, *words: object) -> None:
        """`fix` every node so far that lies at this x, by default within 1e-10.

        `fixX(x, *flags, '-tol', tol)`
        """
    def fixY(self, *words: object) -> None:
        """`fix` every node so far that lies at this y, by default within 1e-10.

        `fixY(y, *flags, '-tol', tol)`
        """
    def fixZ(self, *words: object) -> None:
        """`fix` every node so far that lies at this z, by default within 1e-10.

        `fixZ(z, *flags, '-tol', tol)`
        """
    def geomTransf(self, *words: object) -> None:
        """Define the geometric transformation of beams.

        `geomTransf(type, tag, *vecxz, '-jntOffset', *offsetI, *offsetJ)`

        `help` lists its types.

        `vecxz` lies in the local x-z plane, and is needed only in 3D. The offsets are rigid arms from the nodes to the ends
        of the beam, with ndm global components each.
        """
    def getConstrainedNodes(self, retained: int | None = None) -> list[int]:
        """The tags of the nodes that follow another by `equalDOF`, `rigidLink` or `rigidDiaphragm`, in rising order.

        Args:
            retained: The tag of a node, for only the nodes that follow it.
        """
    def getEleClassTags(self, element: int | None = None) -> list[int]:
        """OpenSees's numbers for the classes of the elements, in the order of `getEleTags`. A registered type has 0.

        Args:
            element: The tag of the only one that is wanted. By default all are.
        """
    def getEleLoadClassTags(self, pattern: int | None = None) -> list[int]:
        """OpenSees's number for the type of each load of `getEleLoadTags`.

        In 2D and in 3D, a uniform load is 3 and 5, a partial or trapezoidal one 12 and 121, and a point load 4 and 6. A
        thermal load is 8.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
    def getEleLoadData(self, pattern: int | None = None) -> list[float]:
        """The values of the loads of `getEleLoadTags` for a factor of 1, in one flat list, in OpenSees's order.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
    def getEleLoadTags(self, pattern: int | None = None) -> list[int]:
        """The tag of the element under each load from `eleLoad`, pattern by pattern, in the order given.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
    def getEleTags(self) -> list[int]:
        """The tags of the elements, in rising order."""
    def getFixedDOFs(self, node: int) -> list[int]:
        """The numbers of the dofs of a node that have a `fix`, from 1. An `sp` does not count.

        Args:
            node: The tag of the node.
        """
    def getFixedNodes(self) -> list[int]:
        """The tags of the nodes that have a `fix`, in rising order. An `sp` does not count."""
    def getLoadFactor(self, pattern: int) -> float:
        """The factor that a pattern had in the last step. Before its first, that is zero.

        Args:
            pattern: The tag of the pattern.
        """
    def getNDF(self, node: int | None = None) -> list[int]:
        """The number of dofs of a node, in a list of one.

        Args:
            node: The tag of the node. Without it, the number is the one that `model` last set.
        """
    def getNDM(self, node: int | None = None) -> list[int]:
        """The number of dimensions, in a list of one.

        Args:
            node: It is ignored, since all nodes have the same.
        """
    def getNodeLoadData(self, pattern: int | None = None) -> list[float]:
        """The values of the loads of `getNodeLoadTags` for a factor of 1, in one flat list, with one for each dof.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
    def getNodeLoadTags(self, pattern: int | None = None) -> list[int]:
        """The tag of the node under each `load`, pattern by pattern, in the order given.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
    def getNodeTags(self) -> list[int]:
        """The tags of the nodes, in rising order."""
    def getPatterns(self) -> list[int]:
        """The tags of the patterns, in rising order."""
    def getRetainedNodes(self, constrained: int | None = None) -> list[int]:
        """The tags of the nodes that another follows by `equalDOF`, `rigidLink` or `rigidDiaphragm`, in rising order.

        Args:
            constrained: The tag of a node, for only the nodes that it follows.
        """
    def getTime(self) -> float:
        """The time that the patterns follow. In a static analysis it stands for the load factor."""
    def initialize(self) -> None:
        """Bring the state up to date with the model, without a step. The commands that need that do it themselves."""
    def integrator(self, *words: object) -> None:
        """Choose how a static or a transient analysis steps.

        `integrator(type, ...)`

        `help` lists its types.

        Between `least` and `greatest`, an increment is scaled by `numIter` over the iterations of the last step.
        """
    def layer(self, *words: object) -> None:
        """Add a row of n fibres, each of this area, to the Fiber section that has just been begun.

        `layer(type, matTag, ...)`

        `help` lists its types.
        """
    def load(self, *words: object) -> None:
        """Add a nodal load to the last Plain pattern, with a value for each dof, in global axes.

        `load(node, *values)`
        """
    def loadConst(self, *words: object) -> None:
        """Hold every pattern at the factor that it has reached, and perhaps set the time.

        `loadConst('-time', time)`

        That holds a ground motion too, at its last acceleration.
        """
    def mass(self, *words: object) -> None:
        """Set the mass of each dof of a node, in place of any that it had.

        `mass(node, *masses)`
        """
    def modalDamping(self, *words: object) -> None:
        """Give damping ratios to the modes that `eigen` has found.

        `modalDamping(*ratios)`

        One ratio is for all of them. Several are for the lowest in turn, and the modes that are left over get none.
        """
    def modalProperties(self, *words: object) -> dict[str, list[float]] | None:
        """The periods, participation factors and effective masses of the modes that `eigen` has found.

        `modalProperties('-print', '-file', path, '-unorm', '-return')`

        '-print' prints the table, and '-file' writes it. '-unorm' gives the factors for shapes whose largest component
        is 1.

        Returns:
            With '-return', a dict of lists by names such as "eigenPeriod" and "partiMassRatiosMX", whose ratios are in per
            cent. Otherwise None.
        """
    def model(self, *words: object) -> None:
        """Begin a model in 1D, 2D or 3D, or set the number of dofs of the nodes to come.

        `model('basic', '-ndm', ndm, '-ndf', ndf)`

        The ndf is 1 in 1D, 2 or 3 in 2D, and 3 or 6 in 3D; by default the larger. Once there are nodes, the ndm cannot
        change without `wipe`. 'BasicBuilder' is the same as 'basic'.
        """
    def native(self) -> tuple[fk.Model, fk.State]:
        """The native model itself, and a copy of its state with the loads so far. Names are the tags."""
    def node(self, *words: object) -> None:
        """Add a node. By default its ndf is the model's.

        `node(tag, *coordinates, '-ndf', ndf, '-mass', *masses)`
        """
    def nodeAccel(self, node: int, dof: int = -1) -> Values:
        """The accelerations of a node, relative to the ground.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def nodeBounds(self) -> list[float]:
        """The least x, y and z, then the greatest, of a box that holds the nodes and the origin."""
    def nodeCoord(self, node: int, dim: int | str = -1) -> Values:
        """The coordinates of a node, before it moved.

        Args:
            node: The tag of the node.
            dim: Which one, from 1, or "X", "Y" or "Z". With -1 it gives a list of all.
        """
    def nodeDisp(self, node: int, dof: int = -1) -> Values:
        """The displacements and rotations of a node, in global axes.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def nodeEigenvector(self, node: int, mode: int, dof: int = -1) -> Values:
        """The shape at a node of a mode that `eigen` has found.

        Args:
            node: The tag of the node.
            mode: The number of the mode, from 1 for the lowest.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def nodeMass(self, node: int, dof: int = -1) -> Values:
        """The masses that `node` or `mass` has put on a node, without the masses of the elements.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def nodeReaction(self, node: int, dof: int = -1) -> Values:
        """The forces that its supports and ties put on a node, in global axes. See `reactions` for damping.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def nodeUnbalance(self, node: int, dof: int = -1) -> Values:
        """As in OpenSees, the load on a node: the sum of each `load` there times the factor of its pattern.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def nodeVel(self, node: int, dof: int = -1) -> Values:
        """The velocities of a node, relative to the ground.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
    def numberer(self, *words: object) -> None:
        """Accept a numberer, and leave the numbering to the kernel.

        `numberer(type)`

        `help` lists its types.
        """
    def patch(self, *words: object) -> None:
        """Add a grid of fibres to the Fiber section that has just been begun. Each lies at the centroid of its cell.

        `patch(type, matTag, ...)`

        `help` lists its types.
        """
    def pattern(self, *words: object) -> None:
        """Begin a pattern of loads, or shake the supports. Either follows a `timeSeries`, times the factor.

        `pattern(type, tag, ..., '-fact', factor)`

        `help` lists its types.

        '-factor' is the same as '-fact'.
        """
    def printModel(self, *words: object) -> None:
        """Print the nodes with their displacements, and the elements with their forces, in a format of fekernel's own.

        `printModel('-file', path, '-node', *tags, '-ele', *tags)`

        The file takes the place of the screen. '-node' and '-ele' choose what is printed, and without tags mean all nodes
        or all elements. `'-flag', number` is ignored.
        """
    def rayleigh(self, *words: object) -> None:
        """Set Rayleigh damping.

        `rayleigh(alphaM, betaK, betaKinit, betaKcomm)`

        The factors are on the mass, and on the current, the initial and the committed stiffness. As in OpenSees, it reaches
        only what exists, and no truss or `zeroLength` without '-doRayleigh'.
        """
    def reactions(self, *words: object) -> None:
        """Say whether `nodeReaction` includes the damping forces.

        `reactions('-dynamic', '-rayleigh')`

        With either option it does, and with neither it does not. Reactions are always current, even without this call.
        """
    def record(self) -> None:
        """Make every recorder take the present state, as it does after a step."""
    def recorder(self, *words: object) -> int:
        """Write a response to a text file at every step, and return the tag of the recorder, from 0.

        `recorder(type, '-file', path, ...)`

        `help` lists its types.

        All types take these options:

        - `'-csv', path` in place of '-file', for commas.
        - `'-nodeRange', first, last` or `'-eleRange', first, last`, for the tags from the one to the other.
        - '-time', for the time in front of each row, or of each value of an envelope.
        - `'-dT', interval`, for the least time between rows.
        - `'-precision', digits`, which is 6 by default.
        - '-closeOnWrite', which is ignored, since a file is whole whenever a command returns.
        """
    def remove(self, *words: object) -> None:
        """Take something out of the model. The rest keeps its history.

        `remove(type, ...)`

        `help` lists its types.
        """
    def responseSpectrumAnalysis(self, *words: object) -> None:
        """Find the peak response to a spectrum of each mode that `eigen` has found. The modes are not combined.

        `responseSpectrumAnalysis(seriesTag, direction, '-scale', scale, '-mode', *modes)`

        `responseSpectrumAnalysis(direction, '-Tn', *periods, '-Sa', *values, '-scale', scale, '-mode', *modes)`

        The spectrum is the pseudo-acceleration in the model's units, and the time of a series stands for the period. The
        direction is from 1 to ndm. The peak of each mode in turn is recorded, and the last is what the queries read until
        the next analysis.
        """
    def restore(self, *words: object) -> None:
        """Go back to what `save` wrote. The script must first define the same model, patterns, loads and damping.

        `restore(commitTag)`
        """
    def rigidDiaphragm(self, *words: object) -> None:
        """Make nodes of a 3D model move as one body in a plane.

        `rigidDiaphragm(perpDirn, retained, *constrained)`

        The plane is perpendicular to the axis `perpDirn`, which is 1, 2 or 3, and the nodes must lie in it. The constraint
        holds for small rotations.
        """
    def rigidLink(self, *words: object) -> None:
        """Join two nodes. A 'beam' makes them one rigid body, for small rotations. A 'bar' ties their translations.

        `rigidLink('beam', retained, constrained)`

        `rigidLink('bar', retained, constrained)`
        """
    def save(self, *words: object) -> None:
        """Write the state, the time and the factors of the patterns to the `database`.

        `save(commitTag)`

        The state goes to a file of a new name, and the index then points to it, so the old pair stays whole until then.
        """
    def section(self, *words: object) -> None:
        """Define a section.

        `section(type, tag, ...)`

        `help` lists its types.
        """
    def sectionDeformation(self, element: int, section: int, dof: int = -1) -> Values:
        """The deformations of a section, such as its axial strain and its curvature, in the order of `sectionForce`.

        Args:
            element: The tag of the element.
            section: Its number, from 1 at end i.
            dof: Which deformation, from 1. With -1 it gives a list of all.
        """
    def sectionForce(self, element: int, section: int, dof: int = -1) -> Values:
        """The resultants of a section, in OpenSees's order, such as P and Mz.

        Args:
            element: The tag of the element.
            section: Its number, from 1 at end i.
            dof: Which resultant, from 1. With -1 it gives a list of all.
        """
    def sectionLocation(self, element: int, section: int = -1) -> Values:
        """The distance of a section from end i of its element.

        Args:
            element: The tag of the element.
            section: Its number, from 1 at end i. With -1 it gives a list of all.
        """
    def setTime(self, *words: object) -> None:
        """Set the time, which the patterns follow from the next step on.

        `setTime(time)`
        """
    def sp(self, *words: object) -> None:
        """Hold a dof, and move it by a value times the factor of the last Plain pattern.

        `sp(node, dof, value)`
        """
    def system(self, *words: object) -> None:
        """Accept a linear solver, and leave the choice to the kernel.

        `system(type, ...)`

        `help` lists its types.
        """
    def test(self, *words: object) -> None:
        """Set the limit on the iterations.

        `test(type, tolerance[, iterations], ...)`

        `help` lists its types.

        The tolerance has units, and may not prove equilibrium, so only the limit on the iterations is taken. That is 25 by
        default, and is brought within 10 to 200. NormDispAndUnbalance and NormDispOrUnbalance have two tolerances, and
        FixedNumIter has none.
        """
    def testIter(self) -> int:
        """The number of iterations that the last step took."""
    def timeSeries(self, *words: object) -> None:
        """Define a factor that varies with time.

        `timeSeries(type, tag, ..., '-factor', factor)`

        `help` lists its types.
        """
    def uniaxialMaterial(self, *words: object) -> None:
        """Define a material.

        `uniaxialMaterial(type, tag, ...)`

        `help` lists its types.
        """
    def wipe(self) -> None:
        """Forget everything but the registered types: the model, its state, its loads, the recorders and the analysis."""
    def wipeAnalysis(self) -> None:
        """Forget `analysis`, `integrator`, `algorithm` and `test`. The model, its state and its loads stay."""
