* The square of one colour ordering of the tree amplitude for a Higgs boson (leg 2) to decay to
* four gluons (i, j, k and leg 1, in that order) through the operator H tr G^2, in 4 - 2 eps
* dimensions, without couplings. The amplitude is built from Berends-Giele currents.
*
* Each gluon's polarisations are summed in an axial gauge, with the next gluon as the reference.
* `form -D GAUGE=2` takes the opposite gluon, which gives another expression with the same value.
#ifndef `GAUGE'
  #define GAUGE "1"
#endif
Off Statistics;
Symbols d, eps;
Dimension d;
Vectors pi, pj, pk, p1, p, q;
Indices mu, nu, rho, sigma, kappa, m, n, e1, ..., e4, f;
Symbols x, y, z;
CFunctions s, over, current, strength, momentum, merged, packed;
Set parton: pi, pj, pk, p1;
Set polarisation: e1, ..., e4;

* The field strengths of two runs of gluons meet at the Higgs boson.
Local A = (
    strength(mu,nu,1) * strength(mu,nu,2,3,4) + strength(mu,nu,2) * strength(mu,nu,3,4,1)
  + strength(mu,nu,3) * strength(mu,nu,4,1,2) + strength(mu,nu,4) * strength(mu,nu,1,2,3)
  + strength(mu,nu,1,2) * strength(mu,nu,3,4) + strength(mu,nu,2,3) * strength(mu,nu,4,1)) / 2;

#procedure strengths
  id strength(m?,n?,?a) = momentum(m,?a) * current(n,?a) - momentum(n,?a) * current(m,?a)
    - merged(m,n,?a) + merged(n,m,?a);
  id merged(m?,n?,x?) = 0;
  id merged(m?,n?,x?,y?) = current(m,x) * current(n,y);
  id merged(m?,n?,x?,y?,z?) = current(m,x) * current(n,y,z) + current(m,x,y) * current(n,z);
#endprocedure

* What the runs X and Y give to the current of both, with r as a summed index.
#procedure vertex(X,Y,r)
  (current(m,`Y') * momentum(`r',`Y') * current(`r',`X') - current(`r',`X') * strength(m,`r',`Y')
 - current(m,`X') * momentum(`r',`X') * current(`r',`Y') + current(`r',`Y') * strength(m,`r',`X'))
#endprocedure

#call strengths
id current(m?,x?,y?,z?) = over(parton[x],parton[y],parton[z]) * (
  #call vertex(x,y\,z,rho)
  +
  #call vertex(x\,y,z,rho)
);
#call strengths
#do r = {sigma,kappa}
  id once current(m?,x?,y?) = over(parton[x],parton[y]) *
    #call vertex(x,y,`r')
  ;
#enddo
#call strengths
repeat id momentum(m?,x?,y?,?a) = momentum(m,x) + momentum(m,y,?a);
id momentum(m?,x?) = parton[x](m);
id current(m?,x?) = d_(polarisation[x],m);
Symmetrize over;
.sort

#procedure simplify
  id p?parton.p?parton = 0;
  id p?parton.q?parton = s(p,q) / 2;
  Symmetrize s;
  Symmetrize over;
  repeat id s(?a) * over(?a) = 1;
  .sort
#endprocedure

* A polarisation is orthogonal to its gluon's momentum and to its reference.
#do g = 1, 4
  #define R`g' "{(`g' + `GAUGE' - 1) % 4 + 1}"
  id parton[`g'](e`g') = 0;
  id parton[`R`g''](e`g') = 0;
#enddo
#call simplify

* Sum over the polarisations of one factor, and then contract it with the other. That one keeps
* the coefficient of each tensor packed until the end.
Antibracket s, over;
.sort
Collect packed;
.sort
Hide A;
Local F = A;
id packed(x?) = x;
#do g = 1, 4
  Multiply -d_(e`g',f) + 2 * over(parton[`g'],parton[`R`g''])
    * (parton[`g'](e`g') * parton[`R`g''](f) + parton[`R`g''](e`g') * parton[`g'](f));
  Multiply d_(f,e`g');
  #call simplify
#enddo
Multiply A;
#call simplify
id packed(x?) = x;
#call simplify
id d = 4 - 2*eps;
.sort
id over(?a) = 1/s(?a);
Print;
.end
