* Squared tree amplitudes for the decay of a virtual photon or a Higgs boson to at most four
* massless partons, in d = 4 - 2 eps dimensions, with full colour and g = 1.
*
* An amplitude is the operator (the quark current, or Tr G^2) on a solution of the classical field
* equations, which is built up over the subsets of the partons. A subset is a bit mask P.
*   A`P'            the gluon field, a colour matrix, with the index m`P'
*   G`P'            its field strength over i, with the indices u`P' and w`P'
*   Bar`P', Ket`P'  the quark fields
Off Statistics;
Symbols d, eps, nc, nf, x, y, x1,...,x4;
Symbols s12, s13, s14, s23, s24, s34, s123, s124, s134, s234;
Symbols i12, i13, i14, i23, i24, i34, i123, i124, i134, i234;
Dimension d;
Vectors p1,...,p4, n, p, q;
Indices m1,...,m15, u1,...,u15, w1,...,w15, e1,...,e4, f1,...,f4, photon, mu, nu;
Indices mc1,...,mc15, uc1,...,uc15, wc1,...,wc15;
Functions T, open, close, word;
CFunctions k, tr, string, s, den, pow;
CTensors bar, ket, line, loop, left, right, middle;
.global

#define PAIRS "12,13,14,23,24,34"
#define TRIPLES "123,124,134,234"

* The partons in each mask.
#do P = 1, 15
  #define SET`P' ""
  #do i = 1, 4
    #if {`P' & 2^(`i'-1)} > 0
      #redefine SET`P' "`SET`P''`i'"
    #endif
  #enddo
#enddo

#procedure invariants
  id p?.p? = 0;
  #do i = 1, 4
    id p`i'.n = x`i';
    #do j = {`i'+1}, 4
      id p`i'.p`j' = s`i'`j'/2;
    #enddo
  #enddo
  #do S = {`PAIRS'}
    id s`S'*i`S' = 1;
  #enddo
#endprocedure

* Puts in the momentum k of a subset, joins Dirac matrices, uses the Dirac equation, and closes
* each marked colour trace.
#procedure join
  id k(x?,mu?) = mod_(x,2)*p1(mu) + mod_(integer_(x/2),2)*p2(mu)
    + mod_(integer_(x/4),2)*p3(mu) + integer_(x/8)*p4(mu);
  id bar(?a)*left(?b) = bar(?a,?b);
  id right(?a)*ket(?b) = ket(?a,?b);
  id bar(?a)*middle(mu?)*ket(?b) = line(?a,mu,?b);
  id bar(p?,p?,?a) = 0;
  id ket(?a,p?,p?) = 0;
  id line(p1,?a,p4) = 0;
  id line(p3,?a,p2) = 0;
  id open = word;
  repeat id word(?a)*T(x?) = word(?a,x);
  id word(?a)*close = tr(?a);
  #do i = 1, 4
    id p`i'(e`i') = 0;
  #enddo
  #call invariants
#endprocedure

* Sets M to the amplitude. The first QUARKS partons are a quark, its antiquark, another quark and
* its antiquark, of two flavours; the others are gluons.
#procedure amplitude(SOURCE,PARTONS,QUARKS)
  #define ALL "{2^`PARTONS'-1}"
  #do P = 1, `ALL'-1
    #define I "`SET`P''"
    #if `I' > 4
      #call fields(`P')
    #elseif `I' > `QUARKS'
      Local A`P' = T(`I') * d_(m`P',e`I');
      Local Bar`P' = 0;
      Local Ket`P' = 0;
    #else
      Local A`P' = 0;
      Local Bar`P' = {`I' % 2} * T(`I') * bar(p`I');
      Local Ket`P' = {1 - `I' % 2} * T(`I') * ket(p`I');
    #endif
    #call join
    .sort
    Local G`P' = (k(`P',u`P')*d_(w`P',m`P') - k(`P',w`P')*d_(u`P',m`P')) * A`P'
    #do X = 1, `P'-1
      #if {`X' & `P'} == `X'
        #define Y "{`P'-`X'}"
        - (d_(u`P',m`X')*d_(w`P',m`Y') - d_(w`P',m`X')*d_(u`P',m`Y')) * A`X' * A`Y'
      #endif
    #enddo
    ;
    #call join
    .sort
  #enddo
  #do P = 1, `ALL'-1
    Drop A`P', G`P', Bar`P', Ket`P';
  #enddo
  Local M =
  #do X = 1, `ALL'-1
    #define Y "{`ALL'-`X'}"
    #if "`SOURCE'" == "photon"
      + open * Bar`X' * middle(photon) * Ket`Y' * close
    #else
      + open * G`X' * G`Y' * close * d_(u`X',u`Y') * d_(w`X',w`Y')
    #endif
  #enddo
  ;
  #call join
* A colour trace through quarks is a product of strings, each from a quark to an antiquark.
  id tr(x?,?a,1,?b) = tr(1,?b,x,?a);
  #if `QUARKS' == 2
    id tr(1,?a,2) = string(1,?a,2);
  #elseif `QUARKS' == 4
    id tr(4,3) = tr(3,4);
    id tr(1,x?,3,y?) = string(1,x) * string(3,y);
    id tr(x?,y?) = string(x,y);
  #endif
  id tr(x?) = 0;
  id tr = nc;
  .sort
#endprocedure

* Solves the field equations for a subset of several partons, in Lorenz gauge.
#procedure fields(P)
  #define I "`SET`P''"
  Local A`P' = i`I' * (0
  #do X = 1, `P'-1
    #if {`X' & `P'} == `X'
      #define Y "{`P'-`X'}"
      + (A`X'*A`Y' - A`Y'*A`X') * k(`P',m`X') * d_(m`Y',m`P')
      + (A`X'*G`Y' - G`Y'*A`X') * d_(m`X',u`Y') * d_(w`Y',m`P')
      + middle(m`P') * (Ket`Y'*Bar`X' - open*Bar`X'*Ket`Y'*close/nc) / 2
    #endif
  #enddo
  );
  Local Bar`P' = i`I' * (0
  #do X = 1, `P'-1
    #if {`X' & `P'} == `X'
      - Bar`X' * A{`P'-`X'} * left(m{`P'-`X'},mu) * k(`P',mu)
    #endif
  #enddo
  );
  Local Ket`P' = i`I' * (0
  #do X = 1, `P'-1
    #if {`X' & `P'} == `X'
      + k(`P',mu) * right(mu,m`X') * A`X' * Ket{`P'-`X'}
    #endif
  #enddo
  );
#endprocedure

#procedure colour
  repeat id string(?a,x?)*string(x?,?b) = string(?a,?b);
  id string(x?,?a,x?) = tr(?a);
  repeat;
    id once tr(?a,x?,?b,x?,?c) = (tr(?a,?c)*tr(?b) - tr(?a,?b,?c)/nc) / 2;
    id once tr(?a,x?,?b)*tr(?c,x?,?d) = (tr(?a,?d,?c,?b) - tr(?a,?b)*tr(?c,?d)/nc) / 2;
  endrepeat;
  id tr = nc;
#endprocedure

* Adds FACTOR times an interference to Sum: that of M with the part of M that has the colour
* structure COLOUR, in which the antiquarks are then exchanged if EXCHANGE is 1.
*
* Gluons are summed over their physical polarisations, in the light-cone gauge of a vector n. The
* result must not depend on n, and the program stops if it does.
#procedure interference(PARTONS,QUARKS,EXCHANGE,FACTOR)
  Bracket tr, string;
  .sort
  Skip M;
  Local Conjugate = M[`COLOUR'];
  Local Colour = `COLOUR';
  #if `EXCHANGE' == 1
    Multiply replace_(p2,p4,p4,p2);
    #call permute(1,4,3,2)
    id string(1,x?)*string(3,y?) = string(1,y)*string(3,x);
  #endif
  id string(?a) = string(reverse_(?a));
  id tr(?a) = tr(reverse_(?a));
  Transform line, reverse(1,last);
  Multiply replace_(<m1,mc1>,...,<m15,mc15>,<u1,uc1>,...,<u15,uc15>,<w1,wc1>,...,<w15,wc15>,
                    <e1,f1>,...,<e4,f4>);
  .sort
  Hide M, Conjugate;
  Drop Colour;
  Local Square = M * Colour;
  #call colour
  .sort
  #do i = {`QUARKS'+1}, `PARTONS'
    Multiply -d_(e`i',f`i') + (p`i'(e`i')*n(f`i') + n(e`i')*p`i'(f`i'))/x`i';
    #call invariants
    .sort
  #enddo
  Multiply Conjugate;
  repeat id line(?a,p?)*line(p?,?b) = line(?a,p,?b);
  id line(p?,?a,p?) = loop(p,?a);
  repeat id loop(?a,p?,p?,?b) = 0;
  #call invariants
  .sort
  id once loop(?a) = g_(1,?a);
  id once loop(?a) = g_(2,?a);
  tracen, 1;
  tracen, 2;
  #call invariants
  .sort
  #call fractions
  id d = 4 - 2*eps;
  .sort
  if (count(x1,1) != 0 || count(x2,1) != 0 || count(x3,1) != 0 || count(x4,1) != 0);
    exit "The square depends on the gauge.";
  endif;
  .sort
  Unhide Sum, M, Conjugate;
  .sort
  Drop Square, Conjugate;
  Local Sum = Sum + (`FACTOR') * Square;
  .sort
  Hide Sum;
  .sort
#endprocedure

* Sets Sum to all the channels with this many partons, with their symmetry factors. It is right
* once it is summed over the labellings of the partons, so that one order of identical gluons
* stands for all. For a photon it is the factor of the sum of the squared charges.
#procedure channels(SOURCE,PARTONS)
  Local Sum = 0;
  .sort
  Hide Sum;
  .sort
  #define COLOUR "tr(1,...,`PARTONS')"
  #if "`SOURCE'" == "photon"
    #define FLAVOURS "(-1)"
  #else
    #define FLAVOURS "nf"
    #call amplitude(`SOURCE',`PARTONS',0)
    #call interference(`PARTONS',0,0,1/`PARTONS')
  #endif
  #redefine COLOUR "string(1"
  #do i = 3, `PARTONS'
    #redefine COLOUR "`COLOUR',`i'"
  #enddo
  #redefine COLOUR "`COLOUR',2)"
  #call amplitude(`SOURCE',`PARTONS',2)
  #call interference(`PARTONS',2,0,`FLAVOURS')
  #if `PARTONS' == 4
    #call amplitude(`SOURCE',4,4)
    #do i = {2,4}
      #redefine COLOUR "string(1,`i')*string(3,{6-`i'})"
      #call interference(4,4,0,`FLAVOURS'*nf/2)
      #call interference(4,4,1,-`FLAVOURS'/2)
    #enddo
  #endif
  Unhide Sum;
  Drop M;
  .sort
#endprocedure
