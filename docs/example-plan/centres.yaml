A1: {name: Upland Water Police, city: Highford}
A2: {name: Midland Control Room, city: Midwater}
A3: {name: Estuary Authority, city: Saltmouth}
SEC: {name: Alva Commission, city: Midwater, kind: secretariat}
