// Rows in every format that a release can store, all of the password "pässword". The pepper is
// `pepper("k1")`. Every later release must verify them: add to this file, and never change a row.
export const FROZEN = [
  "$2b$04$zC7Z0.JGZKcVRx9X.fTfE.uSsM6RVCBH8Krlq280uTUpnDt2fDP6C",
  "$2a$04$VpKvllin2frmFxqDwSkvgeuW5lEXEHWQXb9ZlCkd5qVI2FOt0JnZK",
  "$2y$04$QSFS7N9GxK0h1uvg2H0b9u3xqIjf5KBiHlkL0yF6Eb15kD9WJKEOG",
  "$bcrypt-sha256$v=2,t=2b,r=4$SgZf.qHfeWxNUg7roOK0Vu$u5Sdpkpl/ZlpQn4F9lSmVnEFfRjGl7u",
  "$wrap1,md5$2b$04$ZLeQhWPtj9MMKde7z/iiEuOg/PuEjg8G0vl/l9A/ReqF279p9t2cW",
  "$wrap1,sha1,sp,cyRsdA$2b$04$puVOcqdde4.v14tAPz9AW.t2KkBbmOSUpckqgMEEvb8LD/pKv1ciC",
  "$wrap1,sha256,ps,cyRsdA$2b$04$FHdSTf7YgAJ17Svg0l029OvobN4XWD8vf1w3T4u9EGsPlnNUJ6FmG",
  "bcrypt$$2b$04$cR6M0TXVWPvpYl9CIzACguWQIFU0SRo/z/Oo7tOQ3.ykkaC8oMofe",
  "bcrypt_sha256$$2b$04$ppAHbnL1gd9LlNikXq2BUOOmht8Heir/o1smN1JcU3d4JW5B/9IuC",
  "$bcrypt-sha256$2b,4$CVabgr2Y7x9QBNoHaoBU3.$iGv1KHDbzy947cUj7OQc8leiZyW.m0e",
  "{bcrypt}$2b$04$lmrKe7ES0Jmx193Mhjy3KO32d.ptuHfLZdrIB2QqPyIdcmqU2r6Gy",
  "{BLF-CRYPT}$2b$04$R2rahlNdME1dENRCtBbkuOO.hPFFzKdz34P.tlfRNLjeEkhElf3kK",
  "{crypt}$2b$04$lqvq67pljCksNAXZn/NwqO3KWNvQY8kCYZdkfWX3f.uwJ29JswS0u",
  "$wp$2b$04$eBgm.1SgBAdAl8a2L0OvCeq3bejkyDNFKE14da.JYHj75fKzp0qom",
  "$seal1$k1$bcrypt$2b$04$zNA7WG6XEgYMG1-vuldjKtpEVYm81hRU0n13BOfnNSqO4DIwuQgK-Cbha12YqHgBtkZ_ZP2U8hIQQ7_WLod8BtqzsrjwQlE7m8V2zTtjA2RQ",
  "$seal1$k1$passlib2$2b$04$x02hy3GJbSWahfpNI2BOYUmGRMNIkvZFuJd1V4E0Zdz2Ph8-aPuXF6njN1_Q-D8eptKL58SiBmBx1d7jbCiQprmZpNud1v1MyOdehz0K5lTG",
  "$seal1$k1$wrap1,md5$2b$04$Zek62H8z_gINb4vVgOdC04Z6dLKpaS8PZOJ4-RNKnGEF0B9ukUInY7QSISXlEH5Ydzi0mtsuforViTrNuglbpe2tW5kr4xZ5BFwYL0R6P1LH",
  "$seal1$k1$wrap1,sha1,sp,cyRsdA$2b$04$ESi6dXdAf3TXY-Si8GavDgoPcqpgRG5_MjSIsLS03ZNVx4DjX7s8TlxuR4zvJ2QQGldDfyCzREnUCywgw8IDnqkF3xssu_V1HYLekAzr0pyT",
  "$seal1$k1$django-bcrypt$2b$04$pgrtF3DYBq2ZQQp-wBmp-c6cFg0r6PrPPJMTiYqUmfY8g5GpQJSZmg8SAxNldolqgSG9ACdQf-xSVjHwd7xLe50rgbYCTzRgSYyls60y-G2i",
  "$seal1$k1$django-bcrypt-sha256$2b$04$pFGNNW0ZCQArFNZY0qKbFArWJUZoXwsxcJAGhtQCyAMBNKA8n4kVNTUC8F1hzKs0ySMohWVHzCyTBiEWnTPvcnO7HNoTrSUZTqvqpnO0-_ro",
  "$seal1$k1$passlib1$2b$04$OuPPDWjHo5ICKqn1RILckFc_viKuIgmyKfgJ7KjOVPh9e1dOccEBWj6xLoYIZwzmLh5I57C2sHEQ3UJMPAXsOMXNjVP0zd2I4frbHBvAgYZV",
  "$seal1$k1$spring$2b$04$QAQi-9RkcRuGSWKFnW7hzONAr_IhxIE4d8wujQdK9shlolyKU2OkrQgVdxpqNWezZteXO6xplZ6ot2mxsH2NyT3DN9a9zW9kQtHG0MrDVFzq",
  "$seal1$k1$dovecot$2b$04$2lfJfcyuSjDugOboWhZ33pz_giky2OdjCn0jDd7cUdOuvmJLzOXkeiUi3Wnsu3rNFLQyvZbTw5374tvXtcgx1k4gBPLe7DeWc75mMmySBTTI",
  "$seal1$k1$ldap$2b$04$kYU91tr9uNYsQYfvzqru6ZAJ7Vm_FzrHmWgeG_x5Eidrj08eo441xAXFI7QIb7sfHvVlNFVOnT_WqkwU-Gt0bdHdh2zN09lzCJy5LOEtKXVT",
  "$seal1$k1$wordpress$2b$04$8-okrLKJbLLWk4mKzlnuSWwgssruMea9zwisvnzFAfFLLjskT_jGouMJdQPgN_PKcW14BE84rLaeAtE_lJWXn1DwAxpHkocfEkj-jsO9Owmm",
];

/** The text "custom:pässword", sealed. */
export const FROZEN_CUSTOM =
  "$seal1$k1$custom$none$00$iNSGq8fasyNphzQ1_JAyfz6G2jY5ShnbRTKtuhDy3ofqLCyfkMjF6cer8OE";
