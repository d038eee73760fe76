/// <reference types="bcrypt-shoal" />

const onSalt: bcrypt.Callback<string> = (error, salt) => void [error?.message, salt?.length];
bcrypt.genSalt(bcrypt.getRounds(bcrypt.hashSync("a")), onSalt);
// @ts-expect-error The hash is missing.
bcrypt.compareSync("a");
