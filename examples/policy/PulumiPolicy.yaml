runtime: nodejs
description: Nobody gets the access administrator
