* Short and numerically stable forms of a sum over labellings. The symbol i12 is 1/s12.

#do a = 1, 4
#do b = 1, 4
  #define PAIR`a'`b' "`a'`b'"
  #if `a' > `b'
    #redefine PAIR`a'`b' "`b'`a'"
  #endif
#enddo
#enddo
#define WITHOUT1 "234"
#define WITHOUT2 "134"
#define WITHOUT3 "124"
#define WITHOUT4 "123"

* Renames the partons 1, 2, 3, 4 to a, b, c, e in the invariants.
#procedure permute(a,b,c,e)
  Multiply replace_(
  #do S = {s,i}
    `S'12,`S'`PAIR`a'`b'', `S'13,`S'`PAIR`a'`c'', `S'14,`S'`PAIR`a'`e'',
    `S'23,`S'`PAIR`b'`c'', `S'24,`S'`PAIR`b'`e'', `S'34,`S'`PAIR`c'`e'',
    `S'234,`S'`WITHOUT`a'', `S'134,`S'`WITHOUT`b'', `S'124,`S'`WITHOUT`c'', `S'123,`S'`WITHOUT`e'',
  #enddo
  x,x);
#endprocedure

* Partial fractions: no numerator is left that could cancel a denominator, and zero is zero.
#procedure fractions
  #do again = 1, 1
    #call cancel(1,2,3)
    #call cancel(1,2,4)
    #call cancel(1,3,4)
    #call cancel(2,3,4)
    if (count(y,1) > 0) redefine again "0";
    id y = 1;
    .sort
  #enddo
#endprocedure

* One step of it, for the denominator s_abc, which replaces an invariant that is in no other
* denominator of the term. The symbol y marks a term that has changed.
#procedure cancel(a,b,c)
  if (count(i`b'`c',1,i`WITHOUT`a'',1) == 0);
    id once s`b'`c'*i`a'`b'`c' = y * (1 - (s`a'`b' + s`a'`c')*i`a'`b'`c');
  elseif (count(i`a'`c',1,i`WITHOUT`b'',1) == 0);
    id once s`a'`c'*i`a'`b'`c' = y * (1 - (s`a'`b' + s`b'`c')*i`a'`b'`c');
  else;
    id once s`a'`b'*i`a'`b'`c' = y * (1 - (s`a'`c' + s`b'`c')*i`a'`b'`c');
  endif;
  #do S = {`PAIRS'}
    id s`S'*i`S' = 1;
  #enddo
#endprocedure

* Gives each term the labelling that ranks highest: by its denominators, and then, if NUMERATORS
* is 1, by its numerator. Terms that differ by their labelling alone then add up.
#procedure fold(NUMERATORS)
  #define k "10"
  #do S = {`TRIPLES',`PAIRS'}
    #redefine k "{`k'-1}"
    #define RANK`S' "{5^6*3^`k'}"
    #if `k' < 6
      #define MINOR`S' "{`NUMERATORS'*5^`k'}"
    #endif
  #enddo
  repeat;
  #do a = 1, 4
  #do b = 1, 4
  #do c = 1, 4
    #define e "{10-`a'-`b'-`c'}"
    #if (`a' != `b') && (`a' != `c') && (`b' != `c')
      if (count(x,0
      #do S = {`a'`b'12,`a'`c'13,`a'`e'14,`b'`c'23,`b'`e'24,`c'`e'34}
        #define FROM "{`S'%100}"
        #define TO "`PAIR{`S'/100}'"
        , i`FROM', {`RANK`TO''-`RANK`FROM''}, s`FROM', {`MINOR`TO''-`MINOR`FROM''}
      #enddo
      #do S = {`a'234,`b'134,`c'124,`e'123}
        #define FROM "{`S'%1000}"
        #define TO "`WITHOUT{`S'/1000}'"
        , i`FROM', {`RANK`TO''-`RANK`FROM''}
      #enddo
      ) > 0);
        #call permute(`a',`b',`c',`e')
      endif;
    #endif
  #enddo
  #enddo
  #enddo
  endrepeat;
  .sort
#endprocedure

* Takes the double poles out of Sum: Both multiplies (s13 s24 - s14 s23)^2, and One multiplies
* (s13 s124 - s14 s123)^2. These vanish in the collinear limit, and would lose digits there if
* they were expanded.
#procedure squares
  if (count(i13,1) == 2 && count(i24,1) == 2);
    #call permute(1,3,2,4)
  elseif (count(i14,1) == 2 && count(i23,1) == 2);
    #call permute(1,3,4,2)
  endif;
  Bracket i12, i34, s13, s24;
  .sort
  Local Both = Sum[i12^2*i34^2*s13^2*s24^2] * i12^2*i34^2;
  .sort
  Hide Both;
  Local Sum = Sum - Both * (s13*s24 - s14*s23)^2;
  .sort
  if (count(i13,1) == 2);
    #call permute(1,3,2,4)
  elseif (count(i14,1) == 2);
    #call permute(1,3,4,2)
  elseif (count(i23,1) == 2);
    #call permute(3,1,2,4)
  elseif (count(i24,1) == 2);
    #call permute(3,1,4,2)
  elseif (count(i34,1) == 2);
    #call permute(3,4,1,2)
  endif;
  Bracket i12;
  .sort
  Skip Sum;
  Local One = Sum[i12^2] * i12^2 * i123^2;
  id s23 = s123 - s13;
  id s24 = s124 - s14;
  id s123*i123 = 1;
  id s124*i124 = 1;
  if (count(s14,1) != 2) discard;
  id s14 = 1;
  .sort
  Hide One;
  Local Sum = Sum - One * (s13*s124 - s14*s123)^2;
  id s123*i123 = 1;
  id s124*i124 = 1;
  id s123 = s12 + s13 + s23;
  id s124 = s12 + s14 + s24;
  #call fractions
  #do S = {`PAIRS'}
    if (count(i`S',1) > 1) exit "A double pole is left.";
  #enddo
  .sort
#endprocedure

* Writes Sum over the rate of the decay to two partons at eps = 0, with the powers of 2 that the
* phase space brings when the coupling is alpha_s/(2 pi).
#procedure write(SOURCE,PARTONS)
  #call channels(`SOURCE',2)
  id eps = 0;
  id s12 = 1;
  .sort
  #$rate = Sum;
  #call channels(`SOURCE',`PARTONS')
  #if `PARTONS' == 2
    id s12 = 1;
  #elseif `PARTONS' == 4
    #call squares
    #do round = 1, 4
      #call fold(0)
      #call fractions
    #enddo
    #call fold(1)
    Local Sum = Sum + Both * x1 + One * x2;
  #endif
  AntiBracket nc;
  .sort
  Collect den;
  id den(x?) = div_(nc^4 * x, $rate) / nc^4 / 2^{`PARTONS'-2} + y * rem_(nc^4 * x, $rate);
  .sort
  if (count(y,1) > 0) exit "The colour factor of the decay does not divide a term.";
  id x1 = pow(s(1,3)*s(2,4) - s(1,4)*s(2,3), 2);
  id x2 = pow(s(1,3)*(s(1,2) + s(2,4)) - s(1,4)*(s(1,2) + s(2,3)), 2);
  #do S = {`PAIRS'}
    id s`S' = s({`S'/10},{`S'%10});
    id i`S' = den(s({`S'/10},{`S'%10}));
  #enddo
  #do S = {`TRIPLES'}
    id s`S' = s({`S'/100},{`S'/10%10},{`S'%10});
    id i`S' = den(s({`S'/100},{`S'/10%10},{`S'%10}));
  #enddo
  AntiBracket nc, nf, eps;
  .sort
  Collect dum_;
  Bracket den, pow;
  Format 100;
  .sort
  #write <`SOURCE'-`PARTONS'.txt> "# Written by `SOURCE'-`PARTONS'.frm. Sum it over the labellings of the partons."
  #write <`SOURCE'-`PARTONS'.txt> "%E", Sum
#endprocedure
