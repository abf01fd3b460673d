// Every constant that steers the search, each with its reason. None can change a verdict: only the time that it takes,
// and which instance or proof is found.

/** How much an engine may do on one case. It counts work, not time, so that a run repeats exactly. */
export interface Budget {
  /** Models of the SAT solver that are examined. */
  rounds: number;
  conflicts: number;
  /** The proof steps that rounds add. With many goods, one round can add thousands. */
  steps: number;
}

export const TUNING = {
  lemma: {
    /** A case that costs more is divided. This also bounds the time to trim its proof, and its heap: a step takes about 550 bytes. */
    budget: { rounds: 20_000, conflicts: 60_000, steps: 1_500_000 },
    /** Most cases end within this, before any symmetry is broken or every allocation is listed. */
    pilotBudget: { rounds: 40, conflicts: 2000, steps: 1_500_000 },
    /** A case that falls to the total of its last agent does so soon: for three singles, within 80 rounds. */
    lastTotalBudget: { rounds: 120, conflicts: 2000, steps: 1_500_000 },
    /** The SAT solver returns after this many conflicts, so that a stop is heard. */
    conflictsPerCall: 1000,
    /** It returns sooner at first to a method that may then state more. */
    firstConflicts: 100,
    /** The engine lets its thread's timers and messages through this often. */
    pauseMilliseconds: 100,
    /** With fewer fully fixed cases below a case, fixing another partition beats leaving it to the solver. */
    fewLeaves: 3000,
    /** With more, the solver gets one round for this many of them: a share of what they would cost. */
    leavesPerRound: 10,
    /** Members are sorted by how they judge this many menu entries. More rarely tell two apart. */
    orderedEntries: 24,
    /** With more ways than this to choose the members who meet the quotas, a case starts with an empty menu. */
    listedWaysToServe: 40,
    /** A hard case is divided by this many rejections, which gives two threads two cases each. */
    dividingRejections: 2,
    /** Those rejections are chosen by this many of the latest conflicts, as earlier ones are about parts that are done. */
    recentConflicts: 10_000,
    /** A better instance gets as many rounds as the first took, and these: gains come soon or not at all. */
    improvingRounds: 100,
  },
  shares: {
    /** Up to this many allocations, listing them all is cheaper than finding those that matter. */
    listedAllocations: 2200,
    /** Steps spent on an allocation with room to spare, which rules out more values than a tight one. */
    polishingSteps: 20_000,
    /** A lemma of up to this many bundles is not worth the linear programs that might shorten it. */
    shortLemma: 3,
    /** A lemma is stated for every order of up to this many floors. Beyond, the orders are too many. */
    permutedFloors: 3,
  },
  counting: {
    /** A smaller group is settled in seconds with its members told apart, and its certificate then has a menu. */
    fewestMembers: 10,
    /** Only one agent's values can be sorted. With more exact agents, work starts with everyone capped. */
    exactAgentsAtOnce: 1,
    /** Sets of goods are bit masks. */
    mostGoods: 30,
    /** A counted case is not divided, and the members one by one would take far longer, so this only bounds its heap. */
    budget: { rounds: 1_000_000, conflicts: 3_000_000, steps: 1_500_000 },
    /** The others first ask for these parts more than they need. More room gives fewer counts, but each takes longer. */
    roomToSpare: [0.2, 0.12, 0.07, 0.04],
    /** A try with room to spare is dropped after this many steps, as one that nearly fails can take a thousand times more. */
    workPerOffer: 30_000_000,
    /** A count should need this many times the members, or its branch and bound is long. More than `ceiling` is not sought. */
    margin: 1.02,
    ceiling: 1.1,
    /** What joins the linear program at a time. More make each pivot dearer than the rounds that they save. */
    demandsPerRound: 20,
    membersPerRound: 13,
    /** Values that are kept for each choice of marks. Each round tries them all. */
    knownMembers: 100,
    /** One count has never been seen to need this many rounds, unless rounding made it cycle. */
    mostRounds: 20_000,
    /** The least sets that the others accept are listed, up to this many. */
    mostTakings: 300_000,
    /** Weights with a common denominator up to this are kept as they are. Others are rounded. */
    simpleScale: 60,
    /** For a group of any size: a quota with a denominator below this keeps the linear program in machine integers. */
    smallQuota: 200,
    /** With `--quota alpha`, a mixture of up to this many members is taken as it is. A larger one is rounded. */
    exactMixture: 24,
    /** An instance has at most 10,000 agents in all. */
    largestMixture: 1000,
  },
  ranking: {
    /** Two single agents take no time by their partitions. */
    fewestAgents: 3,
    /** Where cases are kept or shared out. Three agents' partitions give many small cases, and a certificate with a menu. */
    fewestAgentsOnRecord: 4,
    /** With this many goods for each agent, no bundle need be a pair, and that nobody can leave says little. */
    goodsPerAgent: 3,
    /** Each agent has a variable for every bundle. */
    mostGoods: 13,
  },
  zero: {
    /** Ten times as many as for shares, since an allocation brings no lemmas with it. */
    listedAllocations: 22_000,
    /** Up to this many allocations, logic-solver decides the question at once. */
    minisatAllocations: 256,
    /** The clauses that say how many goods an agent values. The checker takes no more for one, and more in all fill a heap. */
    clausesOfAgent: 200_000,
    clausesOfAll: 2_000_000,
  },
  conditions: {
    /** The parts of a divided case learn its menu and lemmas anew, which costs more than twice what going on does. */
    budget: { rounds: 60_000, conflicts: 500_000, steps: 1_500_000 },
    /** Up to this many, a case starts with the allocations that are dealt in rounds. */
    dealtAllocations: 1300,
    /** With more allocations, no "none" has been seen to finish, so the user is warned. */
    vastAllocations: 100_000,
    /** Valuations on which inequalities are compared, to find those that may imply each other. Eight words of bits. */
    samples: 256,
    /** After this many such pairs that turn out unrelated, a new inequality is tied to no more. */
    missedRelations: 12,
    /** Most cases end before this much work, and so are spared the atoms by which members are sorted. */
    sortedAfter: { rounds: 30, conflicts: 100 },
    /** Exchanges slow the solver down, and pay where a case needs many lemmas or is long. */
    exchangesAfter: { rounds: 150, conflicts: 30_000 },
    /** They are stated at this pace, so that they take about as long as the work so far took, and fit in a thread's heap. */
    exchangesPerRound: 200,
    exchangesPerConflict: 20,
    mostExchanges: 600_000,
    /** No stop is heard while they are stated. */
    exchangesAtOnce: 3000,
    /** Members are sorted by at most this many formulas. */
    orderedAtoms: 48,
    /** The local search draws values up to this. Known counterexamples have no larger ones. */
    largestGuess: 6,
  },
  sureEntries: {
    /** Placements tried for each spared agent. An entry that is hard to find is rarely better than a plain one. */
    nodes: 300,
    /** With this many rejections, their pairs cost more than they give. */
    rejectionsInPairs: 100,
  },
  symmetries: {
    /** A case that ends within these needs few of the images. */
    afterRounds: 100,
    /** With more goods, nearly every image brings new bundles, and relating those costs more than the rounds saved. */
    mostGoods: 12,
    /** Each step is stated under at most this many. More fill the menu faster than they save rounds. */
    most: 23,
    /** Goods visited in looking for them. */
    work: 100_000,
  },
  cases: {
    /** Goods visited in looking for a renaming of one row. Very symmetric rows of many groups have billions. */
    renamingWork: 10_000_000,
  },
  z3: {
    /** Below this many fully fixed cases, z3 is quicker on each than on choosing the partitions itself. */
    fewLeaves: 20_000,
    /** The rounds that it gets before such a case is divided. They settle the easy ones. */
    openRounds: 12,
  },
  localSearch: {
    /** Each move visits every allocation. */
    mostAllocations: 20_000,
    mostGoods: 12,
    /** Unfolding one allocation takes about this many steps for each good, which limits the allocations that an effort can visit. */
    effortPerUnfolding: 120,
    /** Where a problem is asked anew at each level, each number of goods may improve the instance this often. */
    mostGains: 6,
    /** The shares that agents are drawn with. Worst instances mostly have small ones. */
    shares: [1, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 12],
    /** Inner-loop steps for each number of goods: before any engine starts, and so for milliseconds. */
    quickEffort: 150_000,
    /** It is less for a shape with few cells, which the engines settle sooner than the local search warms up. */
    quickEffortPerCell: 1000,
    /** The same where it is all that a cell of the atlas gets, or opens the work on a shape of the frontier. */
    soleEffort: 3_000_000,
    /** The same once the question has turned out hard. */
    thoroughEffort: 40_000_000,
  },
  shrinking: {
    /** Vectors of tiny values that are tried for each agent: all of up to ten goods with 0 and 1. */
    tinyVectors: 1100,
    /** Values are rounded to shares up to this. Larger ones are no easier to read. */
    largestScale: 120,
    /** The local search looks for instances with shares up to this, where it is as quick as these sizes make it. */
    smallShare: 4,
    localSearch: { allocations: 1000, goods: 10, effort: 200_000 },
    /** A smaller instance is a convenience, and must not hold up the answer for longer. */
    seconds: 10,
    /** Ruling out fewer goods gets as long as the search took, and at least this. */
    fewerGoodsSeconds: 3,
  },
  schedule: {
    /** Up to here every shape is quick to settle, and most two-group shapes are at their worst. */
    fewGoods: 4,
    /** Weaker guarantees that are tried, in this order, for the interval of a stopped run. */
    ladder: ['1/8', '1/4', '1/3', '1/2', '2/3', '3/4'],
    /** The first turn of a side question without a time limit. Turns double. */
    firstTurnSeconds: 5,
    /** With a time limit it is this part of it, which leaves room for three rounds of turns. */
    firstTurnShare: 1 / 12,
    /** A main question within reach gets this many turns for each of a side question, and the ladder this many. */
    mainTurns: 6,
    ladderTurns: 2,
    /** Where each instance found ends the main question, it is asked up to this often in a turn. Probes then go on. */
    mainQuestionsInTurn: 3,
    /** The main question goes first for this part of the time limit. */
    headStartShare: 1 / 3,
    /** With one good in each cell it ends soon or never, so its head start is at most this long. */
    everyCellSeconds: 10,
    /** The general method mostly has one long case, whose work is lost when the head start ends. */
    generalHeadStartSeconds: 3,
    /** A counted case that is cut short starts afresh, so counts first get this part of the time limit, up to these seconds. */
    countingShare: 3 / 4,
    countingSeconds: 600,
    /** In the opening, few goods and each relaxation are tried for this long, or for a first turn if that is shorter. Most end within it. */
    relaxationSeconds: 3,
    /** Past these sizes no question has been seen to finish, so the user is warned and side questions go first. */
    vast: { goods: 24, goodsForZero: 10, leaves: 1e30 },
  },
  narrowing: {
    /** Where the best ratio is no fraction, `bound` ends once its interval is narrower than one in this many. */
    fineness: 100_000_000,
    /** An instance's own ratio is taken for the least only if its denominator is at most this. */
    greatestDenominator: 100_000,
    /** While one end of the interval is unknown, ratios grow by this factor, and stop at the last. */
    growth: 4,
    greatestRatio: 2 ** 20,
  },
  scheduler: {
    /** Most questions end sooner than threads start and warm up, so this much work is done without them. */
    inlineMilliseconds: 900,
    /** The same where only one thread would work. Trimming a proof cannot be stopped, and takes up to half as long. */
    loneInlineMilliseconds: 3500,
    /** No signal is heard during a step on the run's own thread, so a case with a longer one moves to another. */
    longestStepMilliseconds: 900,
    /** Spare cases wait in the pool's queue, so that no thread idles while a result is handled. */
    casesPerThread: 3,
    /** Enough to keep a cluster's workers busy, and few enough for Redis to hold their proofs. */
    queuedCases: 256,
    /** Each report of progress may spend this long on counting the cases that are still to come. */
    countingMilliseconds: 5,
    /** A case that has ended this many workers would end the next one too. */
    mostFailures: 3,
    /** A certificate, or a worker's proof, this short is checked sooner than a thread starts or takes it. */
    inlineCertificateBytes: 600_000,
    inlineReplyBytes: 200_000,
  },
  estimate: {
    /** The CPU time of an estimate. Work that cannot be interrupted is ended once it has run over by `graceSeconds`. */
    seconds: 10,
    graceSeconds: 2,
    /** A question is first worked on in earnest for this long, which ends a small one and finds an easy instance. */
    trialSeconds: 1,
    /** A relaxation gets this part of the time instead. If it has an instance, that mostly lies among its first cases. */
    relaxationShare: 0.25,
    /** What a run takes to start, which an estimate from within it does not see. */
    startSeconds: 0.5,
    /** Trimming, writing and checking proofs make a run about this much longer. */
    proofFactor: 1.6,
    /** The range reaches this many times below and above a time that was measured, and one that was projected. */
    measuredSpread: { below: 2, above: 3 },
    /** Most of the cost lies in a few cases, so a sample falls short more often than it overshoots. */
    sampledSpread: { below: 5, above: 16 },
    /** Counting the cases below one case may take this part of the time. If it takes more, there is only a lower limit. */
    listingShare: 0.2,
    /** The last case is cut short by the end of the sample. It counts as unfinished if it has had this part of the time. */
    longCaseShare: 0.4,
    /** Of the cases below one case, a sample can reach this many, and tries the first few before it returns to any. */
    keptCases: 2000,
    fewCases: 12,
    counted: {
      /** A counted case gets this part of the time, and if that is too little, it is taken to need so many turns. */
      turnShare: 0.08,
      turnsGuessed: 4,
      /** If more than this part of the sampled cases are guessed, there is only a lower limit. */
      mostGuessed: 0.25,
    },
    dive: {
      /** A case that ends within this time is measured and not projected. */
      firstTurnSeconds: 0.2,
      /** A dive takes two turns for each of its ten to thirty levels, so that it lasts about a second. */
      turnSeconds: 0.04,
      /** Few enough for a turn to end on time. */
      conflictsPerCall: 100,
      /** The next variable is chosen by about the conflicts of the last level. */
      recentConflicts: 500,
    },
  },
  outlines: {
    /** Many times the budget of a case in a search. The solver's learned clauses are all kept, at about 500 bytes each. */
    mostConflicts: 1_500_000,
    /** The usual length of a `derive` line, by which an outline tells the size of its whole proof. */
    bytesPerClause: 400,
  },
  frontier: {
    /** Each open shape's first turn, which settles every shape of three groups. Turns then grow fourfold. */
    firstTurnSeconds: 2,
    /** Above an undecided shape only an instance can come, and it comes soon or not at all. */
    higherShapeShare: 1 / 10,
  },
} as const;
