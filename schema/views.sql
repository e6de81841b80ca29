-- The blobs of force_nodes as numbers, exactly, for readers that have only SQL.
-- In units of (mu/M)^2, the uncorrected Lorenz-gauge force is the sum over n of
--   r^2 F^r           = radial_cons cos(n chi) + radial_diss sin(n chi),
--   F_phi dtau / dchi = torque_cons sin(n chi) + torque_diss cos(n chi).
CREATE VIEW harmonics AS
WITH RECURSIVE
  -- The doubles of one blob: 4 for each of at most 256 harmonics.
  word(k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM word WHERE k < 1023),
  -- The hexadecimal digits of one double. Digit d holds the bits from 4 (d XOR 1) on.
  digit(d) AS (SELECT 0 UNION ALL SELECT d + 1 FROM digit WHERE d < 15),
  encoded AS (
    SELECT node, p, e, k,
           sum((instr('0123456789ABCDEF',
                      substr(hex(substr(harmonics, 8 * k + 1, 8)), d + 1, 1)) - 1)
               << (4 * (d + 1 - 2 * (d % 2)))) AS bits
    FROM force_nodes CROSS JOIN word ON 8 * k < length(harmonics) CROSS JOIN digit
    GROUP BY node, p, e, k),
  -- IEEE 754: a sign, 11 bits of exponent, 52 of fraction, and a leading 1 unless subnormal.
  decoded AS (
    SELECT node, p, e, k / 4 AS n, k % 4 AS part,
           (1 - 2 * (bits < 0))
             * ((bits & 0xFFFFFFFFFFFFF) + (((bits >> 52) & 2047 > 0) << 52))
             * pow(2, max((bits >> 52) & 2047, 1) - 1075) AS value
    FROM encoded)
SELECT node, p, e, n,
       max(value) FILTER (WHERE part = 0) AS radial_cons,
       max(value) FILTER (WHERE part = 1) AS radial_diss,
       max(value) FILTER (WHERE part = 2) AS torque_cons,
       max(value) FILTER (WHERE part = 3) AS torque_diss
FROM decoded
GROUP BY node, p, e, n;
