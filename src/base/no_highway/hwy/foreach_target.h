// Without Highway a kernel file is compiled only once, so this header has nothing to repeat.
#pragma once
