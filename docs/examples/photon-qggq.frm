* The square of one colour ordering of the tree amplitude for a virtual photon (leg 2) to decay to
* a quark (i), two gluons (j, then leg 1) and an antiquark (k), in 4 - 2 eps dimensions, without
* couplings. Two of its five diagrams have a three-gluon vertex.
*
* Each gluon's polarisations are summed in an axial gauge. `form -D GAUGE=2` takes other reference
* momenta, which gives another expression with the same value.
#ifndef `GAUGE'
  #define GAUGE "1"
#endif
#if `GAUGE' == 1
  #define NJ "p1"
  #define N1 "pj"
#else
  #define NJ "pk"
  #define N1 "pi"
#endif
Off Statistics;
Symbols d, eps;
Dimension d;
Vectors pi, pj, pk, p1, p, q;
Indices mu, rho, sigma, aj, a1, bj, b1, m, n;
CFunctions s, over, current, polarisations;
Functions slash;

Local F = g_(1,pi) * (
      g_(1,aj) * slash(pi,pj) * g_(1,a1) * slash(pi,pj,p1) * g_(1,mu)
    - g_(1,aj) * slash(pi,pj) * g_(1,mu) * slash(pk,p1) * g_(1,a1)
    + g_(1,mu) * slash(pk,pj,p1) * g_(1,aj) * slash(pk,p1) * g_(1,a1)
    + current(rho,aj,a1) * g_(1,rho) * slash(pi,pj,p1) * g_(1,mu)
    - current(rho,aj,a1) * g_(1,mu) * slash(pk,pj,p1) * g_(1,rho)
  ) * g_(1,pk) * (
      g_(1,mu) * slash(pi,pj,p1) * g_(1,b1) * slash(pi,pj) * g_(1,bj)
    - g_(1,b1) * slash(pk,p1) * g_(1,mu) * slash(pi,pj) * g_(1,bj)
    + g_(1,b1) * slash(pk,p1) * g_(1,bj) * slash(pk,pj,p1) * g_(1,mu)
    + current(sigma,bj,b1) * g_(1,mu) * slash(pi,pj,p1) * g_(1,sigma)
    - current(sigma,bj,b1) * g_(1,sigma) * slash(pk,pj,p1) * g_(1,mu)
  ) * polarisations(aj,bj,pj,`NJ') * polarisations(a1,b1,p1,`N1');

id current(mu?,m?,n?) =
    (d_(m,n) * (p1(mu) - pj(mu)) - 2 * p1(m) * d_(mu,n) + 2 * pj(n) * d_(mu,m)) * over(pj,p1);
id polarisations(m?,n?,p?,q?) = -d_(m,n) + 2 * (p(m) * q(n) + q(m) * p(n)) * over(p,q);
id slash(p?,pj,q?) = (g_(1,p) + g_(1,pj) + g_(1,q)) * over(p,pj,q);
id slash(p?,q?) = (g_(1,p) + g_(1,q)) * over(p,q);
Symmetrize over;
tracen, 1;
.sort

* The partons are massless, and the sum over the photon's polarisations gives minus the metric.
id p?.p? = 0;
id d = 4 - 2*eps;
Multiply -1;
id p?.q? = s(p,q) / 2;
Symmetrize s;
repeat id s(?a) * over(?a) = 1;
.sort
id over(?a) = 1/s(?a);
Print;
.end
