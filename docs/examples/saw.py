"""Prints the cuts of each plan, and acknowledges it. usage: saw.py NAME CONTROL PUBLISH [KEY SERVER_KEY]"""
import sys

import sawline

name, control, publish, *keys = sys.argv[1:]
key, server_key = keys or (None, None)

try:
    with sawline.Station(name, control, publish, key=key, server_key=server_key) as station:
        for plan in station:
            print(f"plan {plan['seq']} for {plan['id']}")
            for cut in plan["cuts"]:
                print(f"  {cut['kind']} at {cut['at']}")
            sys.stdout.flush()
            station.ack(plan, "cut")
except sawline.Error as error:
    sys.exit(str(error))
except KeyboardInterrupt:
    pass
