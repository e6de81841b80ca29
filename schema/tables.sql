-- The gsfdb database format. docs/database-format.md explains the grids and the checksums.
-- G = c = M = 1, and mu is the small mass.

PRAGMA application_id = 1196639812;  -- "GSFD" in ASCII.
PRAGMA user_version = 3;             -- The format version.

CREATE TABLE settings (
  id                    INTEGER PRIMARY KEY CHECK (id = 1),
  gap_min               REAL NOT NULL,     -- The domain: gap_min <= p - 6 - 2e <= p_max - 6,
  p_max                 REAL NOT NULL,
  e_max                 REAL NOT NULL,     -- and 0 <= e <= e_max.
  force_along_p         INTEGER NOT NULL,  -- The numbers of nodes of the grids.
  force_along_e         INTEGER NOT NULL,
  flux_along_p          INTEGER NOT NULL,
  flux_along_e          INTEGER NOT NULL,
  force_tolerance       REAL NOT NULL,     -- The errors that the solvers aimed for.
  flux_tolerance        REAL NOT NULL,
  dipole_factor         INTEGER NOT NULL,  -- Odd. The dipole grid's density along p.
  -- Format 1 lacks the next six.
  has_redshift          INTEGER NOT NULL,  -- 1 or 0. With 0, the columns of the redshift hold 0.
  amplitude_along_p     INTEGER NOT NULL,  -- These four are 0 in a file without amplitudes.
  amplitude_along_e     INTEGER NOT NULL,
  amplitude_tolerance   REAL NOT NULL,
  amplitude_l_max       INTEGER NOT NULL,
  dipole_factor_along_e INTEGER NOT NULL,  -- Odd. If both factors are 1, there is no dipole grid.
  -- Formats 1 and 2 lack the next four.
  spin_flux_along_p     INTEGER NOT NULL,  -- These three are 0 in a file without spin fluxes.
  spin_flux_along_e     INTEGER NOT NULL,
  spin_flux_tolerance   REAL NOT NULL,
  dropped_factor        REAL NOT NULL,     -- The force's high harmonics are not served where that
                                           -- costs less than this times the nodes' own error.
  checksum              INTEGER NOT NULL
);

CREATE TABLE force_nodes (
  node           INTEGER PRIMARY KEY,  -- i * force_along_e + j, with i along p and j along e.
  p              REAL NOT NULL,
  e              REAL NOT NULL,
  alpha          REAL NOT NULL,        -- Asymptotically flat time is (1 + alpha mu/M) t.
  error          REAL NOT NULL,        -- The solver's estimate of its force error.
  harmonics      BLOB NOT NULL,        -- Four little-endian doubles for each n; view: harmonics.
  -- Format 1 lacks the next two.
  redshift       REAL NOT NULL,        -- U1 in U = U0 + (mu/M) U1, at fixed frequencies.
  redshift_error REAL NOT NULL,        -- The solver's estimate of its relative error.
  revision       INTEGER NOT NULL,     -- Of the solver; 0 if unknown. Formats 1 and 2 have this
                                       -- column in no table.
  checksum       INTEGER NOT NULL
);

-- The share of force_nodes' lowest harmonics that is due to the multipole l = m = 1, on a denser
-- grid. It serves only to follow the force's kinks between the force nodes.
CREATE TABLE dipole_nodes (
  node           INTEGER PRIMARY KEY,  -- i * force_along_e * dipole_factor_along_e + j.
  p              REAL NOT NULL,
  e              REAL NOT NULL,
  alpha          REAL NOT NULL,        -- Zero: the dipole adds nothing to alpha.
  error          REAL NOT NULL,
  harmonics      BLOB NOT NULL,
  redshift       REAL NOT NULL,        -- Zero too, as the dipole is pure gauge. Not in format 1,
  redshift_error REAL NOT NULL,        -- nor is this.
  revision       INTEGER NOT NULL,
  checksum       INTEGER NOT NULL
);

CREATE TABLE flux_nodes (
  node             INTEGER PRIMARY KEY,  -- i * flux_along_e + j.
  p                REAL NOT NULL,
  e                REAL NOT NULL,
  Edot             REAL NOT NULL,        -- In units of (mu/M)^2.
  Ldot             REAL NOT NULL,        -- In units of mu^2/M.
  Edot_inf         REAL NOT NULL,
  Ldot_inf         REAL NOT NULL,
  Edot_hor         REAL NOT NULL,
  Ldot_hor         REAL NOT NULL,
  eccentric_excess REAL NOT NULL,        -- (Edot - Omega_phi Ldot) / e^2.
  error            REAL NOT NULL,        -- The solver's estimate of its flux error.
  revision         INTEGER NOT NULL,     -- Revision 0 may understate that error at high e.
  checksum         INTEGER NOT NULL
);

-- The slopes of the fluxes in the small body's spin s = chi_2 mu/M, at a fixed virtual geodesic
-- (p, e). Not in formats 1 and 2.
CREATE TABLE spin_flux_nodes (
  node             INTEGER PRIMARY KEY,  -- i * spin_flux_along_e + j.
  p                REAL NOT NULL,
  e                REAL NOT NULL,
  Edot             REAL NOT NULL,
  Ldot             REAL NOT NULL,
  Edot_inf         REAL NOT NULL,
  Ldot_inf         REAL NOT NULL,
  Edot_hor         REAL NOT NULL,
  Ldot_hor         REAL NOT NULL,
  eccentric_excess REAL NOT NULL,        -- Omega_r / e^2 times the slope of the radial action's flux.
  error            REAL NOT NULL,        -- The solver's estimate, relative to Edot and Ldot.
  revision         INTEGER NOT NULL,
  checksum         INTEGER NOT NULL
);

-- The waves, as h_lm = exp(-i m phi) sum a_k exp(i k chi); view: multipoles. Not in format 1.
CREATE TABLE amplitude_nodes (
  node         INTEGER PRIMARY KEY,  -- i * amplitude_along_e + j.
  p            REAL NOT NULL,
  e            REAL NOT NULL,
  error        REAL NOT NULL,        -- The estimated amplitude error, with the rounding of a_k.
  ranges       BLOB NOT NULL,        -- Two little-endian 32-bit integers for each l >= 2 and
                                     -- 0 <= m <= l: its first k, and where its a_k end.
  coefficients BLOB NOT NULL,        -- Two little-endian singles for each a_k: Re and Im.
  revision     INTEGER NOT NULL,
  checksum     INTEGER NOT NULL
);

-- The nodes that `gsfdb build --reuse` took from another file. Not in format 1.
CREATE TABLE origins (
  grid        TEXT NOT NULL,
  node        INTEGER NOT NULL,
  source      TEXT NOT NULL,     -- That file's name. Its runs are copied into provenance.
  source_node INTEGER NOT NULL,  -- The node's number there.
  checksum    INTEGER NOT NULL,
  PRIMARY KEY (grid, node)
) WITHOUT ROWID;

-- Orbits whose last attempt failed. A row goes when its orbit is solved.
CREATE TABLE failures (
  grid    TEXT NOT NULL CHECK (grid IN ('force', 'flux', 'dipole', 'amplitude', 'spin_flux')),
  node    INTEGER NOT NULL,
  p       REAL NOT NULL,
  e       REAL NOT NULL,
  message TEXT NOT NULL,
  PRIMARY KEY (grid, node)
) WITHOUT ROWID;

-- The runs that wrote to this file, or to the files merged into it.
CREATE TABLE provenance (
  date       TEXT NOT NULL,  -- ISO 8601, in UTC.
  command    TEXT NOT NULL,  -- build, merge or verify.
  version    TEXT NOT NULL,
  git_commit TEXT NOT NULL,
  compiler   TEXT NOT NULL,
  checksum   INTEGER NOT NULL,
  PRIMARY KEY (date, command, version, git_commit, compiler)
) WITHOUT ROWID;

-- The errors of what is served against fresh solves, from each `gsfdb verify --record`.
CREATE TABLE accuracy (
  quantity  TEXT NOT NULL,     -- force, flux, alpha, redshift, amplitude or spin_flux.
  region    TEXT NOT NULL,     -- The part of the domain, such as 'gap >= 0.3'.
  orbits    INTEGER NOT NULL,
  worst     REAL NOT NULL,
  median    REAL NOT NULL,
  tolerance REAL NOT NULL,     -- Of the fresh solves.
  seed      INTEGER NOT NULL,  -- Of the random orbits.
  checksum  INTEGER NOT NULL
);
