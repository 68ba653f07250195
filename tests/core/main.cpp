#define BOOST_TEST_MODULE notchkit
#include <boost/test/unit_test.hpp>
