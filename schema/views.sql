-- The blobs as numbers, exactly, for readers that have only SQL.

-- Double k of each blob of force_nodes, of which there are at most 4 * 256.
CREATE VIEW blob_doubles AS
WITH RECURSIVE
  word(k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM word WHERE k < 1023),
  -- Hexadecimal digit d of a little-endian word holds the bits from 4 (d XOR 1) on.
  digit(d) AS (SELECT 0 UNION ALL SELECT d + 1 FROM digit WHERE d < 15)
SELECT node, k,
       -- IEEE 754: a sign, 11 bits of exponent, 52 of fraction, and a leading 1 unless subnormal.
       (SELECT (1 - 2 * (bits < 0))
                 * ((bits & 0xFFFFFFFFFFFFF) + ((((bits >> 52) & 2047) > 0) << 52))
                 * pow(2, max((bits >> 52) & 2047, 1) - 1075)
        FROM (SELECT sum((instr('0123456789ABCDEF',
                                substr(hex(substr(harmonics, 8 * k + 1, 8)), d + 1, 1)) - 1)
                         << (4 * (d + 1 - 2 * (d % 2)))) AS bits
              FROM digit)) AS value
FROM force_nodes CROSS JOIN word ON 8 * k < length(harmonics);

-- In units of (mu/M)^2, the uncorrected Lorenz-gauge force is the sum over n of
--   r^2 F^r           = radial_cons cos(n chi) + radial_diss sin(n chi),
--   F_phi dtau / dchi = torque_cons sin(n chi) + torque_diss cos(n chi).
CREATE VIEW harmonics AS
WITH RECURSIVE harmonic(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM harmonic WHERE n < 255)
SELECT node, p, e, n,
       (SELECT value FROM blob_doubles WHERE node = f.node AND k = 4 * n)     AS radial_cons,
       (SELECT value FROM blob_doubles WHERE node = f.node AND k = 4 * n + 1) AS radial_diss,
       (SELECT value FROM blob_doubles WHERE node = f.node AND k = 4 * n + 2) AS torque_cons,
       (SELECT value FROM blob_doubles WHERE node = f.node AND k = 4 * n + 3) AS torque_diss
FROM force_nodes AS f CROSS JOIN harmonic ON 32 * n < length(harmonics);

-- The blobs of amplitude_nodes as numbers, exactly: a row for each a_k = re + i im in
--   h_lm = exp(-i m phi) sum over k of a_k exp(i k chi).
CREATE VIEW multipoles AS
WITH RECURSIVE
  multipole(i, l, m) AS (
    SELECT 0, 2, 0 UNION ALL
    SELECT i + 1, l + (m = l), (m + 1) % (l + 1) FROM multipole WHERE m < 10),
  term(j) AS (SELECT 0 UNION ALL SELECT j + 1 FROM term WHERE j < 8192),
  digit(d) AS (SELECT 0 UNION ALL SELECT d + 1 FROM digit WHERE d < 15)
SELECT node, p, e, l, m,
       (span << 32 >> 32) + j AS k,
       -- IEEE 754: a sign, 8 bits of exponent, 23 of fraction, and a leading 1 unless subnormal.
       (1 - 2 * ((bits >> 31) & 1)) * ((bits & 0x7FFFFF) + ((((bits >> 23) & 255) > 0) << 23))
         * pow(2, max((bits >> 23) & 255, 1) - 150) AS re,
       (1 - 2 * (bits < 0)) * (((bits >> 32) & 0x7FFFFF) + ((((bits >> 55) & 255) > 0) << 23))
         * pow(2, max((bits >> 55) & 255, 1) - 150) AS im
FROM (
  -- Each pair of numbers is read as one little-endian word, as in blob_doubles.
  SELECT node, p, e, l, m, span, j,
         (SELECT sum((instr('0123456789ABCDEF',
                            substr(hex(substr(coefficients, 8 * (start + j) + 1, 8)), d + 1, 1)) - 1)
                     << (4 * (d + 1 - 2 * (d % 2)))) FROM digit) AS bits
  FROM (
    SELECT DISTINCT node, l, m,
           (SELECT sum((instr('0123456789ABCDEF',
                              substr(hex(substr(ranges, 8 * i + 1, 8)), d + 1, 1)) - 1)
                       << (4 * (d + 1 - 2 * (d % 2)))) FROM digit) AS span,
           (SELECT sum((instr('0123456789ABCDEF',
                              substr(hex(substr(ranges, 8 * i - 3, 4)), d + 1, 1)) - 1)
                       << (4 * (d + 1 - 2 * (d % 2)))) FROM digit WHERE d < 8) * (i > 0) AS start
    FROM amplitude_nodes CROSS JOIN multipole ON 8 * i < length(ranges))
  CROSS JOIN amplitude_nodes USING (node)
  CROSS JOIN term ON j < (span >> 32) - start);
