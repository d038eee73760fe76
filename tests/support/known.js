// Hashes that bcryptjs 3.0.3 made.
export const SALT = "$2b$04$abcdefghijklmnopqrstuu";
export const HASH_OF_A = `${SALT}MFdJu9yVgmagVAIC24fOZkaFqd3s9JC`;

export const saltAt = (cost) => SALT.replace("04", String(cost).padStart(2, "0"));

/** Well formed, and of no known password. */
export const hashAt = (cost) => saltAt(cost) + HASH_OF_A.slice(SALT.length);
