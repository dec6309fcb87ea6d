"""A valid call of everything public, as source text. The lower-case names are the fixtures of `sandbox`."""

import catalogue

from fekernel.opensees._commands.materials import MATERIALS as SCRIPT_MATERIALS


def lines(prefix, text):
    return [prefix + line.strip() for line in text.replace(";", "\n").splitlines() if line.strip()]


def calls_of(entries):
    return [call for entry in entries for call in entry.calls]


MATERIALS = calls_of(catalogue.MATERIAL_ENTRIES)
SECTIONS = calls_of(catalogue.SECTION_ENTRIES) + lines("S.", """
    aisc('W14X90', steel, G=80, along=2); aisc_names('W'); aisc_properties('W14X90')
    torsional_rigidity([[1, 1], [1, 1]], 1, 1); yielded_plate_modulus(0.5, 80, 20)
""")  # fmt: skip
ELEMENTS = calls_of(catalogue.ELEMENT_ENTRIES) + lines("E.", """
    calibrate_hinges(0.05, 4); Traits(EA=200); Guard('element.slip', 2, 'member {name!r} has slipped')
    YieldPoint('axial', force=[1], capacity=1)
""")  # fmt: skip

ANALYSES = lines("fk.", """
    Model(2); Loading('wind'); State(model); Output(nodes=['B'], members=['left'], sections=['left'], fibres=['left'])
    SolStrat(fk.LoadControl(0.5)); LoadControl(0.5, 1); DisplacementControl('B', 'ux', step=0.05, to=[0.1, 0])
    ArcLength(0.3, 3); SphericalArcLength(0.01, 3); MinimumNorm(0.3, 3); ConstantWork(0.3, 3); Bergan(0.3, 3)
    ArcLength(0.3, 5, until=('B', 'ux', 0.01)); Newmark(); HHT(); GeneralisedAlpha(); TRBDF2(); CentralDifference()
    Rayleigh(mass=0.1, members=['left'], nodes=['B']); Rayleigh.from_periods([1, 0.1], 0.05); ModalDamping([0.05], 1)
    Caughey([1, 0.1], [0.05, 0.05]); Record([0, 1, 0], 0.1, 'g'); read_record('record.txt', 0.1, 'g')
    static(state, loading); transient(state, loading, dt=0.1, duration=0.3); modes(state, 1); buckling(state, loading)
    event_to_event(hinged, loading, 5); limit_load(hinged, loading); sensitivity(state, model, [['left']])
    imperfect(fk.modes(state), 0.01); leaning(model, 0.01); storeys(post); member_ductility(post, 'roof')
    response_spectrum(record, [0.5, 1], g=10); spectrum_analysis(state, ([0, 100], [1, 1]), 'ux', 1)
    section_forces(section, [0.001, 0.01]); section_deformations(section, [0.1, 0.1])
    moment_curvature(section, [0.01, 0.02], -0.1); plastic_interaction(section); plastic_surface(section, 4)
    concrete_interaction(column, [-0.5], faces=(-1, 1)); reduced_moment(0.5, 'aisc'); quadrature('lobatto', 4)
    hinge_radau(0.1, 0.1); alignment_chart(1, 2, sway=True); stiffness_ratio(model, 'B'); merchant_rankine(5, 2)
    storey_magnifier(10, 1, 0.01, 4); ductility_measures(4, 1, 2); storey_spring(100, 4, 2, 3)
    moment_frame([4, 3], [5], beam, beam, floor_mass=1); shear_building([4, 3], steel, floor_mass=1)
    moment_frame([4], [5], [[beam, beam]], [beam], floor_mass=[1], foundation=E.Spring(ux=steel), footing_mass=(1, 1))
""")  # fmt: skip

DESIGN = lines("D.", """
    Catalogue({'a': 0.5, 'b': {'size': 9, 'weight': 2}}); Group(1, lower=0.1, upper=9); Length(1, lower=0.5, upper=9)
    Displacement('B', 'ux', 0.05); Drift('B', 'A', 'ux', 0.05); Ratio('I', 'L', upper=5)
    Problem(build, {'I': D.Group(1)}, {'wind': loading}, [D.Displacement('B', 'ux', 0.05)]); size(problem)
    round_to_catalogue(problem, D.size(problem)); resize_for_collapse(problem, 2, control=fk.ArcLength(1, 5))
    collapse_factor(model, loading, fk.ArcLength(1, 5)); TaperedColumn(plates, plates, 20, E=200, G=80, fy=1)
    TaperedColumn(plates, plates, 20, E=200, G=80, fy=1).wood(0.01); Catalogue({'a': 1, 'b': 2}).at(1.5)
    TaperedColumn(plates, plates, 20, E=200, G=80, fy=1).horne(0.01, m=1); Catalogue.aisc('W')
""")  # fmt: skip

QUERIES = """
    displacement('B', 'ux'); velocity('B', 'ux'); acceleration('B', 'ux'); absolute_acceleration('B', 'ux')
    damping_force('B', 'ux'); reaction('A', 'ux'); rotation('B'); link_forces('C', 'arm'); along('left', 3)
    along('roof', [0.2, 0.5]); basic_forces('left'); basic_deformations('left'); basic_stiffness('left')
    plastic_deformations('left'); end_forces('left'); nodal_forces('left'); section_forces('left')
    section_deformations('left'); fibre_strains('left', 0); fibre_stresses('left', 0)
    axial_force('left'); elongation('left'); member_history('roof', 'element.hinge_rotations')
"""
METHODS = [
    *lines("model.", """
        add_node('E', 1, 2); add_element('new', beam, 'A', 'C', offsets=[(0, 0.1), (0, 0)], mass=1)
        add_member('new', beam, 'A', 'C', 2, bow_y=[0, 0.1, 0], geometry='corotational'); add_mass('B', ux=1, rz=1)
        fix('C', 'uy', x_axis=(1, 1)); free('D', 'rz'); tie('B', 'C', 'ux'); rigid_link('B', 'C'); rigid_floor('B', 'C')
        remove_element('roof'); remove_mass('B'); remove_node('arm'); copy()
    """),
    *lines("space.", """
        add_element('new', beam, 'A', 'C', y_axis=(0, 1, 0), roll=0.1); add_member('new', beam, 'A', 'C', 2, twist=0.1)
        fix('C', 'uy', x_axis=(1, 1, 0), y_axis=(0, 0, 1)); rigid_floor('B', 'C')
    """),
    *lines("loading.", """
        nodal('B', fx=1, history=([0, 1], [0, 1])); displacement('B', ux=0.01); uniform('roof', wy=-0.1)
        distributed('left', wy=(0, 0.1)); point('left', 0.5, fy=0.1); strain('left', 0.001); self_weight(gy=-0.1)
        temperature('roof', 1, 1, alpha=0.001); ground_motion(record, 'ux', g=1); velocity('B', ux=0.1)
        ground_acceleration(([0, 1], [0, 1]), 'ux'); add(loading.copy(), 2); copy()
    """),
    *lines("state.", QUERIES + "unbalance('B', 'ux'); stiffness(); commit(); revert(); copy(); rebase(model)"),
    "state.remove('gravity')",
    *lines("post.", QUERIES + "envelope(post.time); table(); to_pandas(); to_csv('post.csv'); save('post.npz')"),
    *lines("post.", "rows([0, -1]); to_paraview('run.pvd')"),
    *lines("state.", "table(); to_pandas(); to_csv('state.csv'); to_paraview('state.vtu')"),
    *lines("", "state.restraint('A', 'ux'); post.restraint('A', 'ux'); state.save('state.npz')"),
    *lines("fk.", "State.load(saved_state, model); Post.load(saved_post); Checkpoint('run.npz', 1)"),
    *lines("fk.", "threads(2); get_include()"),
    *lines("fk.Stepper.", "static(state, loading); transient(state, loading, dt=0.1)"),
    *lines("", "stepper.step(2); stepper.to([0.1, 0.2]); shaker.step(2); shaker.to([0.1, 0.2])"),
]  # fmt: skip

OPENSEES = lines("ops.", """
    database('File', 'other'); save(2); restore(1)
    model('basic', '-ndm', 2, '-ndf', 3); node(9, 1, 1, '-mass', 1, 1, 0); mass(2, 1, 1, 0); fix(3, 0, 1, 0)
    fixX(4, 0, 1, 0, '-tol', 0.1); fixY(4, 0, 1, 0); fixZ(4, 0, 1, 0); equalDOF(2, 3, 1); rigidLink('beam', 2, 3)
    uniaxialMaterial('Elastic', 9, 200, 0.1); uniaxialMaterial('Concrete02', 9, -1, -0.01, -0.2, -0.03)
    uniaxialMaterial('Bilin', 9, 200, 0.1, 0.1, 1, -1, 0, 0, 0, 0, 1, 1, 1, 1, 0.1, 0.1, 1, 1, 0.4, 0.4, 1, 1, 1, 1, 0)
    section('Elastic', 9, 200, 1, 1); section('Aggregator', 9, 1, 'Vy', '-section', 1); section('Fiber', 9, '-GJ', 1)
    section('WFSection2d', 9, 1, 2, 0.1, 1, 0.2, 4, 2); fiber(1, 0, 0.1, 1); patch('rect', 1, 2, 2, -1, -1, 1, 1)
    patch('quad', 1, 2, 1, 0, 0, 2, 0, 3, 2, 0, 1); patch('circ', 1, 4, 2, 0, 0, 0.5, 1, 0, 360)
    layer('straight', 1, 2, 0.1, -1, 0, 1, 0); layer('circ', 1, 3, 0.1, 0, 0, 1, 0, 90)
    geomTransf('PDelta', 9, '-jntOffset', 0.1, 0, 0, 0); beamIntegration('Lobatto', 9, 1, 3)
    beamIntegration('HingeRadau', 9, 1, 0.3, 1, 0.2, 1); element('Truss', 9, 1, 3, 1, 1, '-rho', 1)
    element('elasticBeamColumn', 9, 1, 3, 1, 200, 1, 1, '-mass', 1, '-release', 1); element('corotTruss', 9, 1, 3, 1, 1)
    element('forceBeamColumn', 9, 1, 3, 1, 1, '-iter', 10, 1e-8); element('dispBeamColumn', 9, 1, 3, 1, 1)
    element('nonlinearBeamColumn', 9, 1, 3, 3, 1, 1); element('zeroLengthSection', 9, 3, 4, 1)
    element('zeroLength', 9, 3, 4, '-mat', 1, '-dir', 2, '-orient', 1, 0, 0, 0, 1, 0)
    timeSeries('Linear', 9, '-factor', 2); timeSeries('Trig', 9, 0, 1, 0.5, '-shift', 0.1)
    timeSeries('Path', 9, '-dt', 0.1, '-values', 0, 1, 0); timeSeries('Path', 9, '-time', 0, 1, '-values', 0, 1)
    timeSeries('Path', 9, '-dt', 0.1, '-filePath', 'record.txt'); pattern('Plain', 9, 1, '-fact', 2)
    pattern('UniformExcitation', 9, 1, '-accel', 1); load(2, 0.1, 0, 0); sp(2, 1, 0.01)
    eleLoad('-ele', 2, '-type', '-beamUniform', -0.1, 0); eleLoad('-range', 1, 2, '-type', '-beamPoint', -0.1, 0.5)
    eleLoad('-ele', 2, '-type', '-beamTemp', 1, 2); loadConst('-time', 0); setTime(1); remove('element', 2)
    remove('loadPattern', 1); remove('sp', 1, 3); system('BandGeneral'); numberer('RCM'); constraints('Penalty', 1, 1)
    test('NormDispIncr', 1e-8, 10); algorithm('Newton'); analysis('Static'); analyze(2); initialize(); record()
    integrator('LoadControl', 0.1); integrator('DisplacementControl', 2, 1, 0.01); integrator('ArcLength', 0.1, 1)
    integrator('Newmark', 0.5, 0.25); integrator('HHT', 0.9); rayleigh(0.1, 0, 0, 0.01); modalDamping(0.05)
    eigen('-fullGenLapack', 1); modalProperties('-return'); responseSpectrumAnalysis(1, 1, '-mode', 1)
    recorder('Node', '-file', 'out', '-precision', 6, '-time', '-dT', 0.1, '-node', 2, '-dof', 1, 'disp')
    recorder('EnvelopeNode', '-file', 'out', '-nodeRange', 1, 2, '-dof', 1, 'reaction')
    recorder('Element', '-file', 'out', '-eleRange', 1, 1, 'section', 1, 'fiber', 0, 0, 'stressStrain')
    reactions(); wipe(); wipeAnalysis(); native(); printModel(); testIter(); getTime(); getLoadFactor(1)
    basicDeformation(1); basicForce(1); eleForce(1); eleNodes(1); eleType(1); eleResponse(1, 'section', 1, 'force')
    sectionDeformation(1, 1); sectionForce(1, 1); sectionLocation(1); nodeAccel(2); nodeBounds(); nodeCoord(2)
    nodeDisp(2); nodeEigenvector(2, 1); nodeMass(2); nodeReaction(1); nodeUnbalance(2); nodeVel(2); getNDF(); getNDM()
    getConstrainedNodes(); getRetainedNodes(); getEleClassTags(); getEleLoadClassTags(); getEleLoadData()
    getEleLoadTags(); getEleTags(); getFixedDOFs(1); getFixedNodes(); getNodeLoadData(); getNodeLoadTags()
    getNodeTags(); getPatterns(); register_material('Own', lambda _: steel); register_element('Own', lambda _: beam)
""") + lines("", """
    shaken.analyze(2, 0.1); floor.rigidDiaphragm(3, 2, 3); floor.geomTransf('Corotational', 9, 0, 1, 0)
    opensees.OpenSees(); opensees.stand_in()
""")  # fmt: skip
OPENSEES += [f"ops.uniaxialMaterial{(name, 9, *row.example)}" for name, row in SCRIPT_MATERIALS.items()]

GROUPS = {
    "materials": [*MATERIALS, "M.Traits(is_linear=True)", "steel.response([0.01, 0], 0.1)"],
    "sections": SECTIONS + lines("section.", "moved(1, 1); with_torsion(1); with_residual_stress([0] * 8)"),
    "elements": ELEMENTS,
    "analyses": ANALYSES,
    "design": DESIGN,
    "methods": METHODS,
    "opensees": OPENSEES,
}

# Results, errors and base classes. Their constructors are the library's to call.
PRODUCTS = [
    *lines("fk.", """
        AnalysisWarning; BiaxialResponse; Buckling; Building; Chain; Collapse; Control; ConvergenceError; Damping
        Diagram; Energy; Envelope; Error; Event; Events; Hinge; Integrator; Interaction; Iterations; MechanismError
        Member; MemberDuctility; ModelError; Modes; Post; RecordError; SectionResponse; Sensitivity; SpaceDiagram
        Constraint; Load; Geometry; Spectrum; SpectrumResponse; Stepper; Storeys; Surface
    """),
    *lines("", "M.Material; M.Custom; E.Custom; S.Section; E.Element; E.HingeCalibration; opensees.OpenSeesError"),
    "opensees.Words",
    *lines("D.", "ColumnCheck; Demand; Design; DesignError; Step"),
]  # fmt: skip

ODD = lines("", """
    nan; inf; -inf; 1e308; 1e100; -1e100; 1e30; 10**9; 10**400; 1e-30; 1e-100; 5e-324; 0; -1; 0.5; 3; 1j; True; None
    ''; 'x'; b'x'; []; (); {}; [[]]; [nan]; [1, [2, 3]]; [None, 'x']; (1e100, -1e100); [[1, 2], [3, 4]]; {1: 2}
    np.zeros(0); np.array(2.0); np.ones((2, 2)); [np.ones((2, 2)), np.ones((2, 3))]; range(3); object(); steel
    (lambda *_: nan)
""")  # fmt: skip
