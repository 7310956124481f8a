"""The rules' scripts, as this module's packages. By their own names, such as `model`, any installed
package could hide them."""

from crabstock.paths import SCRIPTS

__path__ = [str(SCRIPTS)]
